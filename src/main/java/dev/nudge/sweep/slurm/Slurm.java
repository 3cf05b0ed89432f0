package dev.nudge.sweep.slurm;

import dev.nudge.InputException;
import dev.nudge.sweep.slurm.Programs.Reply;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The cluster, as {@code scontrol}, {@code sbatch} and {@code squeue} show it. */
final class Slurm {
    private static final int DEFAULT_ARRAY_SIZE = 1001;
    private static final Pattern ARRAY_LIMIT =
            Pattern.compile("(?:MaxArraySize\\s*=\\s*|max_array_tasks=)(\\d{1,9})", Pattern.CASE_INSENSITIVE);

    /** What {@code sbatch --parsable} prints: the id, and the cluster if there are several. */
    private static final Pattern JOB = Pattern.compile("^\\d+(;\\S+)?$", Pattern.MULTILINE);

    /** Long enough for the controller to be restarted. */
    private static final Duration LONGEST_SILENCE = Duration.ofMinutes(10);

    private final Programs programs;
    private Instant lastAnswer = Instant.now();

    Slurm(Programs programs) {
        this.programs = programs;
    }

    /** The most tasks that an array may have; 0 if arrays are turned off. */
    int largestArray() {
        Matcher limits = ARRAY_LIMIT.matcher(output(List.of("scontrol", "show", "config")));
        return limits.results()
                .mapToInt(limit -> Integer.parseInt(limit.group(1)))
                .min()
                .orElse(DEFAULT_ARRAY_SIZE);
    }

    /** Submits a script, whose logs go beside it, and returns the job. Later options beat earlier ones. */
    String submit(Path script, int tasks, List<String> options) {
        List<String> command = new ArrayList<>(List.of("sbatch", "--parsable", "--ignore-pbs", "--job-name=nudge"));
        // Slurm expands a percent sign anywhere in the path, the folder's own name included.
        String logs = String.valueOf(script.getParent()).replace("%", "%%");
        command.add("--output=" + logs + (tasks > 1 ? "/task-%a.log" : "/task-0.log"));
        command.addAll(options);
        if (tasks > 1) {
            command.add("--array=0-" + (tasks - 1));
        }
        command.add(script.toString());
        String printed = output(command);
        Matcher job = JOB.matcher(printed);
        if (!job.find()) {
            throw new InputException("sbatch submitted no job: " + printed.strip());
        }
        return job.group();
    }

    /** Whether any task of a job is waiting or running. A controller that is silent for a while counts as yes. */
    boolean isAlive(String job) {
        List<String> command = new ArrayList<>(List.of("squeue", "--noheader", "--all", "--format=%i"));
        int semicolon = job.indexOf(';');
        command.add("--jobs=" + id(job));
        if (semicolon >= 0) {
            command.add("--clusters=" + job.substring(semicolon + 1));
        }
        Reply reply = run(command);
        if (reply.status() == 0 || reply.err().contains("Invalid job id")) {
            lastAnswer = Instant.now();
            return reply.out().lines().anyMatch(line -> line.strip().startsWith(id(job)));
        }
        if (Instant.now().isAfter(lastAnswer.plus(LONGEST_SILENCE))) {
            throw new InputException("squeue keeps failing: " + reply.err().strip() + ". Job " + id(job)
                    + " may still be running; run the same command again to follow it");
        }
        return true;
    }

    static String id(String job) {
        return job.replaceFirst(";.*", "");
    }

    private String output(List<String> command) {
        Reply reply = run(command);
        if (reply.status() != 0) {
            throw new InputException(command.getFirst() + " failed: " + (reply.err() + reply.out()).strip());
        }
        return reply.out();
    }

    private Reply run(List<String> command) {
        try {
            return programs.run(command);
        } catch (IOException failure) {
            throw new InputException(
                    "--slurm needs Slurm's commands on the PATH, but " + command.getFirst() + " would not start: "
                            + failure.getMessage(),
                    failure);
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the sweep was interrupted");
        }
    }
}

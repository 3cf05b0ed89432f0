package dev.nudge.sweep.slurm;

import dev.nudge.InputException;
import dev.nudge.sweep.slurm.Programs.Reply;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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

    /** A line of {@code squeue}'s answer to {@link #find}: a job's id and its script. */
    private static final Pattern LISTED = Pattern.compile("(\\d+)\\|(.*)");

    private static final String CLUSTER_HEADING = "CLUSTER: ";

    /** Failures of the connection, after which the controller may have accepted the job all the same. */
    private static final Pattern NO_ANSWER = Pattern.compile(
            "timed out|time-?out|zero bytes|connection|communication|(send|receive) failure|unexpected m",
            Pattern.CASE_INSENSITIVE);

    private static final Pattern SUBMIT_LIMIT =
            Pattern.compile("MaxSubmit|GrpSubmit|job submit limit|unable to accept job");
    private static final int KILLED_BY_SIGNAL = 128;

    /** Long enough for the controller to be restarted. */
    private static final Duration LONGEST_SILENCE = Duration.ofMinutes(10);

    /** What came of {@code sbatch}. */
    sealed interface Submission {
        record Accepted(Job job) implements Submission {}

        /** It named no job. There may be one nevertheless, above all if the controller's answer was {@code lost}. */
        record Unnamed(String message, boolean lost) implements Submission {}
    }

    /**
     * The state of a job.
     *
     * @param alive whether any task is waiting or running
     * @param waitingFor Slurm's reasons, if all its tasks are waiting
     */
    record Status(boolean alive, List<String> waitingFor) {}

    private final Programs programs;
    private Instant lastAnswer = Instant.now();

    Slurm(Programs programs) {
        this.programs = programs;
    }

    /** The most tasks that an array may have on every one of some clusters; 0 if arrays are turned off. */
    int largestArray(String clusters) {
        // scontrol takes one cluster at a time, so "all" has to make do with the local one.
        return Arrays.stream(clusters.split(",", -1))
                .map(cluster -> command("scontrol", cluster.equals("all") ? "" : cluster, "show", "config"))
                .flatMap(command -> ARRAY_LIMIT.matcher(output(command)).results())
                .mapToInt(limit -> Integer.parseInt(limit.group(1)))
                .min()
                .orElse(DEFAULT_ARRAY_SIZE);
    }

    /** Submits a script, whose logs go beside it. Later options beat earlier ones. */
    Submission submit(Path script, int tasks, List<String> options) {
        List<String> command = new ArrayList<>(List.of("sbatch", "--parsable", "--ignore-pbs", "--job-name=nudge"));
        // Slurm expands a percent sign anywhere in the path, the folder's own name included.
        String logs = String.valueOf(script.getParent()).replace("%", "%%");
        command.add("--output=" + logs + (tasks > 1 ? "/task-%a.log" : "/task-0.log"));
        command.addAll(options);
        if (tasks > 1) {
            command.add("--array=0-" + (tasks - 1));
        }
        command.add(script.toString());
        Reply reply = run(command);
        Matcher job = JOB.matcher(reply.out());
        if (job.find()) {
            return new Submission.Accepted(Job.parse(job.group()));
        }
        String printed = (reply.err() + reply.out()).strip();
        String hint = tasks > 1 && SUBMIT_LIMIT.matcher(printed).find()
                ? "\nEach of the array's " + tasks + " tasks counts as a job. Ask for fewer with --tasks."
                : "";
        return new Submission.Unnamed(
                (reply.status() == 0 ? "sbatch named no job: " : "sbatch failed: ") + printed + hint,
                reply.status() > KILLED_BY_SIGNAL || NO_ANSWER.matcher(printed).find());
    }

    /** The waiting or running job that was made from a script. Unlike a job's name, no option can change that. */
    Optional<Job> find(Path script, String clusters) {
        String cluster = clusters.contains(",") ? "" : clusters;
        for (String line : output(command("squeue", clusters, "--all", "--format=%F|%o"))
                .lines()
                .toList()) {
            Matcher listed = LISTED.matcher(line.strip());
            if (line.startsWith(CLUSTER_HEADING)) {
                cluster = line.substring(CLUSTER_HEADING.length()).strip();
            } else if (listed.matches() && listed.group(2).equals(script.toString())) {
                return Optional.of(new Job(listed.group(1), cluster));
            }
        }
        return Optional.empty();
    }

    /** A job counts as alive while the controller is silent, up to a limit. */
    Status status(Job job) {
        Reply reply =
                run(command("squeue", job.cluster(), "--noheader", "--all", "--format=%i|%T|%r", "--jobs=" + job.id()));
        if (reply.status() == 0 || reply.err().contains("Invalid job id")) {
            lastAnswer = Instant.now();
            List<String[]> tasks = reply.out()
                    .lines()
                    .map(String::strip)
                    .filter(line -> line.startsWith(job.id()))
                    .map(line -> line.split("\\|", 3))
                    .toList();
            boolean waiting = tasks.stream().allMatch(task -> task.length == 3 && task[1].equals("PENDING"));
            return new Status(
                    !tasks.isEmpty(),
                    tasks.stream()
                            .filter(task -> waiting && !task[2].equals("None"))
                            .map(task -> task[2])
                            .toList());
        }
        if (Instant.now().isAfter(lastAnswer.plus(LONGEST_SILENCE))) {
            throw new InputException("squeue keeps failing: " + reply.err().strip() + ". Job " + job.id()
                    + " may still be running; run the same command again to follow it");
        }
        return new Status(true, List.of());
    }

    private static List<String> command(String program, String clusters, String... arguments) {
        List<String> command = new ArrayList<>(List.of(program));
        if (!clusters.isEmpty()) {
            command.add("--clusters=" + clusters);
        }
        command.addAll(List.of(arguments));
        return command;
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

package dev.nudge.sweep.slurm;

import dev.nudge.InputException;
import dev.nudge.sweep.Experiment;
import dev.nudge.sweep.RunKey;
import dev.nudge.sweep.SavedSweep;
import dev.nudge.sweep.SweepFolder;
import dev.nudge.sweep.SweepProgress;
import dev.nudge.sweep.slurm.Slurm.Submission;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Carries out a sweep on a cluster: follows a job that is already there, submits what is missing, and merges. */
public final class SlurmSweep {
    private static final long FIRST_PAUSE_MILLIS = 250;

    /** The controller serves everyone on the cluster, so a long job is polled seldom. */
    private static final long LONGEST_PAUSE_MILLIS = 30_000;

    /** How often to look for a job whose acceptance was not heard. A busy controller may get to it late. */
    private static final int SEARCHES = 5;

    private static final int MOST_LOGS_NAMED = 3;

    private final Slurm slurm;
    private final Request request;
    private final SweepProgress progress;
    private final Consumer<String> news;

    /**
     * What to ask of Slurm.
     *
     * @param command starts this same sweep on a node
     * @param options are for {@code sbatch}
     */
    public record Request(List<String> command, List<String> options, int mostTasks) {
        public Request {
            options = SbatchOptions.vetted(options);
        }
    }

    /** {@code news} takes messages for the user, about each job. */
    public SlurmSweep(Request request, SweepProgress progress, Consumer<String> news) {
        this(Programs::onPath, request, progress, news);
    }

    SlurmSweep(Programs programs, Request request, SweepProgress progress, Consumer<String> news) {
        this.slurm = new Slurm(programs);
        this.request = request;
        this.progress = progress;
        this.news = news;
    }

    /** Returns when the job has ended. The sweep lacks runs then if a task was cancelled or died. */
    public SavedSweep run(Experiment experiment, Path path) {
        try (SweepFolder folder = SweepFolder.open(path, experiment)) {
            reportProgress(folder.sweep());
            for (Batch earlier : Batch.in(path)) {
                earlier.unconfirmed().ifPresent(clusters -> {
                    confirm(earlier, clusters);
                    folder.refresh();
                });
                earlier.job().ifPresent(job -> {
                    news.accept("Following Slurm job " + job.id() + ", which was submitted before.");
                    follow(earlier, job, folder);
                });
            }
            List<RunKey> runs = experiment.plan().grid().runs();
            folder.sweep().completeInRounds(round -> {
                Set<RunKey> wanted = Set.copyOf(round);
                int[] positions = IntStream.range(0, runs.size())
                        .filter(position -> wanted.contains(runs.get(position)))
                        .toArray();
                runBatch(Batch.next(path), positions, folder);
            });
            folder.writeTables();
            return folder.sweep();
        }
    }

    /** Finds out whether Slurm has the job of an earlier command, which never learnt that. */
    private void confirm(Batch batch, String clusters) {
        try {
            slurm.find(batch.script(), clusters).ifPresentOrElse(batch::remember, batch::confirm);
        } catch (InputException unknown) {
            throw new InputException(
                    unknown.getMessage()
                            + "\nAn earlier job may be in the queue, so no other was submitted. If you know"
                            + " that it is not, delete " + batch.unconfirmedFile(),
                    unknown);
        }
    }

    /** More runs than an array may have tasks only makes each task's share larger. */
    private void runBatch(Batch batch, int[] missing, SweepFolder folder) {
        String clusters = SbatchOptions.clusters(request.options(), System.getenv());
        int tasks = Math.clamp(slurm.largestArray(clusters), 1, Math.min(missing.length, request.mostTasks()));
        List<Share> shares = Share.split(missing, tasks, batch.name());
        Path jdk = Path.of(System.getProperty("java.home"));
        batch.writeScript(JobScript.of(request.command(), Path.of("").toAbsolutePath(), jdk, shares));
        batch.markUnconfirmed(clusters);
        submit(batch, tasks, clusters).ifPresent(job -> {
            news.accept("Submitted Slurm job " + job.id() + ": " + missing.length + " runs in " + tasks
                    + " tasks, with logs in " + batch.folder());
            batch.remember(job);
            follow(batch, job, folder);
        });
        batch.confirm();
        folder.refresh();
        nameLogsOfUnfinished(batch, shares, folder.sweep());
    }

    /** Returns the job, or nothing if it has already ended. */
    private Optional<Job> submit(Batch batch, int tasks, String clusters) {
        Submission submission;
        try {
            submission = slurm.submit(batch.script(), tasks, request.options());
        } catch (InputException notStarted) {
            batch.discard();
            throw notStarted;
        }
        return switch (submission) {
            case Submission.Accepted(Job job) -> Optional.of(job);
            case Submission.Unnamed unnamed -> search(batch, clusters, unnamed);
        };
    }

    /** Looks for a job whose id was not printed. While there may be one, the batch stays unconfirmed. */
    private Optional<Job> search(Batch batch, String clusters, Submission.Unnamed unnamed) {
        boolean absent = false;
        for (int search = 0; search < (unnamed.lost() ? SEARCHES : 1); search++) {
            sleep(search * FIRST_PAUSE_MILLIS);
            try {
                Optional<Job> job = slurm.find(batch.script(), clusters);
                if (job.isPresent() || batch.hasLogs()) {
                    return job;
                }
                absent = true;
            } catch (InputException squeueFailed) {
                absent = false;
            }
        }
        if (absent && !unnamed.lost()) {
            batch.discard();
            throw new InputException(unnamed.message());
        }
        throw new InputException(unnamed.message() + "\nSlurm may have accepted the job even so. Run the same command"
                + " again: it looks for the job before it submits another.");
    }

    private void follow(Batch batch, Job job, SweepFolder folder) {
        Set<String> reasonsShown = new HashSet<>();
        try {
            boolean alive = true;
            for (long pause = FIRST_PAUSE_MILLIS; alive; pause = Math.min(pause + pause / 8, LONGEST_PAUSE_MILLIS)) {
                // Asked before reading, so that the last reading misses nothing.
                Slurm.Status status = slurm.status(job);
                alive = status.alive();
                for (String reason : status.waitingFor()) {
                    if (reasonsShown.add(reason)) {
                        news.accept("Slurm job " + job.id() + " is pending: " + reason
                                + (reason.contains("Never")
                                        ? ". It cannot start; stop it with: " + job.cancelCommand()
                                        : ""));
                    }
                }
                folder.refresh();
                reportProgress(folder.sweep());
                if (alive) {
                    sleep(pause);
                }
            }
        } catch (CancellationException interrupted) {
            news.accept("Slurm job " + job.id() + " goes on. Run the same command again to follow it, or stop it with: "
                    + job.cancelCommand());
            throw interrupted;
        }
        batch.forgetJob();
    }

    private void nameLogsOfUnfinished(Batch batch, List<Share> shares, SavedSweep sweep) {
        List<RunKey> runs = sweep.plan().grid().runs();
        IntStream.range(0, shares.size())
                .filter(task -> shares.get(task).runsAmong(runs).stream().anyMatch(sweep::lacks))
                .limit(MOST_LOGS_NAMED)
                .forEach(task -> news.accept("Task " + task + " did not finish its runs. "
                        + (Files.exists(batch.log(task))
                                ? "Its log is " + batch.log(task)
                                : "There is no " + batch.log(task) + ", so it never started, its node cannot write"
                                        + " there, or --output sent its log elsewhere.")));
    }

    private void reportProgress(SavedSweep sweep) {
        progress.finished(sweep.finished(), sweep.planned());
    }

    private static void sleep(long millis) {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the sweep was interrupted");
        }
    }
}

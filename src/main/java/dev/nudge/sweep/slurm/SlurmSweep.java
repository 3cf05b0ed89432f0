package dev.nudge.sweep.slurm;

import dev.nudge.InputException;
import dev.nudge.sweep.Experiment;
import dev.nudge.sweep.RunKey;
import dev.nudge.sweep.SavedSweep;
import dev.nudge.sweep.SweepFolder;
import dev.nudge.sweep.SweepProgress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Carries out a sweep on a cluster: follows a job that is already there, submits what is missing, and merges. */
public final class SlurmSweep {
    private static final long FIRST_PAUSE_MILLIS = 250;

    /** The controller serves everyone on the cluster, so a long job is asked after seldom. */
    private static final long LONGEST_PAUSE_MILLIS = 30_000;

    private static final Pattern RESERVED = Pattern.compile("-a.*|--(array|wrap)(=.*)?", Pattern.DOTALL);

    private final Slurm slurm;
    private final Request request;
    private final SweepProgress progress;
    private final Consumer<String> news;

    /**
     * What to ask of Slurm.
     *
     * @param command starts this same sweep on a node
     * @param options go to {@code sbatch} as they are
     */
    public record Request(List<String> command, List<String> options, int mostTasks) {
        public Request {
            for (String option : options) {
                if (RESERVED.matcher(option).matches()) {
                    throw new InputException("sbatch's " + option + " is Nudge's to set; --tasks limits the array");
                }
                if (!option.startsWith("-")) {
                    throw new InputException("--sbatch takes an option with its value, as in --sbatch=--time=30, but"
                            + " got \"" + option + "\"");
                }
            }
        }
    }

    /** {@code news} hears of each job, a sentence at a time. */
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
            tell(folder.sweep());
            for (Batch earlier : Batch.in(path)) {
                earlier.job().ifPresent(job -> {
                    news.accept("Following Slurm job " + Slurm.id(job) + ", which was submitted before.");
                    follow(earlier, job, folder);
                });
            }
            List<RunKey> runs = experiment.plan().grid().runs();
            int[] missing = IntStream.range(0, runs.size())
                    .filter(position -> folder.sweep().lacks(runs.get(position)))
                    .toArray();
            if (missing.length > 0) {
                Batch batch = Batch.next(path);
                follow(batch, submit(batch, missing), folder);
            }
            folder.writeTables();
            return folder.sweep();
        }
    }

    /** More runs than an array may have tasks only makes each task's share larger. */
    private String submit(Batch batch, int[] missing) {
        int tasks = Math.clamp(slurm.largestArray(), 1, Math.min(missing.length, request.mostTasks()));
        List<Share> shares = Share.deal(missing, tasks, batch.name());
        batch.writeScript(JobScript.of(request.command(), Path.of("").toAbsolutePath(), shares));
        String job;
        try {
            job = slurm.submit(batch.script(), tasks, request.options());
        } catch (InputException refused) {
            batch.discard();
            throw refused;
        }
        news.accept("Submitted Slurm job " + Slurm.id(job) + ": " + missing.length + " runs in " + tasks
                + " tasks, with logs in " + batch.folder());
        batch.remember(job);
        return job;
    }

    private void follow(Batch batch, String job, SweepFolder folder) {
        try {
            boolean alive = true;
            for (long pause = FIRST_PAUSE_MILLIS; alive; pause = Math.min(pause + pause / 8, LONGEST_PAUSE_MILLIS)) {
                // Asked before reading, so that the last reading misses nothing.
                alive = slurm.isAlive(job);
                folder.refresh();
                tell(folder.sweep());
                if (alive) {
                    sleep(pause);
                }
            }
        } catch (CancellationException interrupted) {
            news.accept("Slurm job " + Slurm.id(job) + " goes on. Run the same command again to follow it, or stop it"
                    + " with: scancel " + Slurm.id(job));
            throw interrupted;
        }
        batch.forgetJob();
    }

    private void tell(SavedSweep sweep) {
        progress.finished(sweep.finished(), sweep.plan().grid().size());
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

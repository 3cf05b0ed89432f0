package dev.nudge.sweep;

import dev.nudge.InputException;
import dev.nudge.store.FolderLock;
import dev.nudge.store.Formats;
import dev.nudge.sweep.journal.Journal;
import dev.nudge.sweep.journal.JournalReader;
import dev.nudge.sweep.outcome.Outcome;
import dev.nudge.sweep.outcome.Outcome.Status;
import dev.nudge.sweep.table.Tables;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The folder of a sweep under way: locked, known to be this sweep's, and read. */
public final class SweepFolder implements AutoCloseable {
    /** The folder of job scripts and their logs. */
    public static final String JOBS = "slurm";

    private static final double LONGEST_CHECK_SECONDS = 10;
    private static final List<String> OTHERS_FILES = Stream.concat(
                    Stream.of(Formats.RESULT_FILE, Journal.FOLDER), Tables.FILES.stream())
            .toList();

    private final Path path;
    private final FolderLock lock;
    private final JournalReader journals;
    private final SavedSweep sweep;

    private SweepFolder(Path path, SweepPlan plan) {
        this.path = path;
        this.lock = FolderLock.acquire(path);
        this.journals = new JournalReader(path, "*");
        this.sweep = new SavedSweep(plan);
    }

    /** Starts a sweep in a folder without results, or resumes the one that is there. */
    public static SweepFolder open(Path path, Experiment experiment) {
        SweepFolder folder = new SweepFolder(path, experiment.plan());
        try {
            SweepPlan saved = SavedSweep.isIn(path) ? Manifest.read(path) : null;
            if (saved != null && holdsWork(path)) {
                folder.resume(experiment, saved);
            } else {
                folder.start(experiment);
            }
            return folder;
        } catch (RuntimeException | Error refused) {
            folder.close();
            throw refused;
        }
    }

    /** The points of the sweep that a folder holds, if it holds one that would be resumed. */
    static Set<List<String>> savedPoints(Path path) {
        return SavedSweep.isIn(path) && holdsWork(path)
                ? Set.copyOf(Manifest.read(path).grid().points())
                : Set.of();
    }

    /** Fails unless every run of one plan is a run of another. */
    static void requireWithin(SweepPlan smaller, SweepPlan larger, Path path) {
        larger.departureFrom(smaller).ifPresent(why -> {
            throw refusal(path, "another sweep (" + why + ")");
        });
    }

    public Path path() {
        return path;
    }

    public SavedSweep sweep() {
        return sweep;
    }

    /** Takes in what other processes have finished. */
    public void refresh() {
        journals.catchUp(sweep::add);
    }

    public void writeTables() {
        Precision precision = sweep.plan().grid().precision();
        Tables.write(
                sweep.plan().grid().names(),
                sweep.points(),
                point -> precision == null ? Map.of() : precision.columns(point.runs()),
                path);
    }

    @Override
    public void close() {
        lock.close();
    }

    /** A sweep that was stopped before it saved or submitted anything has nothing to lose, and may be replaced. */
    private static boolean holdsWork(Path path) {
        return Files.exists(path.resolve(Journal.FOLDER)) || Files.exists(path.resolve(JOBS));
    }

    private void start(Experiment experiment) {
        for (String name : OTHERS_FILES) {
            if (Files.exists(path.resolve(name))) {
                throw refusal(path, "other results (" + name + ")");
            }
        }
        experiment.requireRunnable();
        Manifest.write(path, experiment.plan());
    }

    private void resume(Experiment experiment, SweepPlan saved) {
        requireWithin(saved, experiment.plan(), path);
        refresh();
        sweep.dropRunsWithAnotherTick(experiment);
        if (!experiment.knowsItsSources()) {
            requireRepeatable(experiment, Status.OK);
            requireRepeatable(experiment, Status.FAILED);
            requireRepeatable(experiment, Status.DEADLOCK);
        }
        dropEarlierRunsIfCorrected(experiment);
        if (!saved.grid().equals(experiment.plan().grid())) {
            Manifest.write(path, experiment.plan());
        }
    }

    /**
     * A model that comes from no file can show a change only by giving another result. An earlier release's run is judged
     * by its digest alone, since its other results may have been added to or corrected.
     */
    private void requireRepeatable(Experiment experiment, Status status) {
        quickest(run -> run.status() == status).ifPresent(before -> {
            Outcome now = experiment.run(RunKey.of(before), 1);
            boolean same = now.status() == status
                    && now.digest() == before.digest()
                    && (!before.keptWarnings() || now.values().equals(before.values()));
            if (now.settled() && !same) {
                throw refusal(path, "a sweep whose runs now come out differently, so the model has changed");
            }
        });
    }

    /** If one run of an earlier release now gives other figures, the rest may too, and a mean must not mix the two. */
    private void dropEarlierRunsIfCorrected(Experiment experiment) {
        quickest(run -> run.status() == Status.OK && !run.keptWarnings()).ifPresent(before -> {
            Outcome now = experiment.run(RunKey.of(before), 1);
            boolean same = now.digest() == before.digest()
                    && now.values().entrySet().containsAll(before.values().entrySet());
            if (now.status() == Status.OK && !same) {
                sweep.dropEarlierRuns();
            }
        });
    }

    private Optional<Outcome> quickest(Predicate<Outcome> among) {
        return sweep.outcomes()
                .filter(run -> among.test(run) && run.timing().seconds() < LONGEST_CHECK_SECONDS)
                .filter(Outcome::settled)
                .min(Comparator.comparingDouble(run -> run.timing().seconds()));
    }

    private static InputException refusal(Path path, String contents) {
        return new InputException(path + " holds " + contents + "; choose another folder, or delete this one");
    }
}

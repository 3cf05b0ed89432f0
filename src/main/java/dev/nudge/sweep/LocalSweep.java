package dev.nudge.sweep;

import dev.nudge.InputException;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.sweep.journal.Journal;
import dev.nudge.sweep.journal.JournalReader;
import dev.nudge.sweep.outcome.Outcome;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** Carries out sweeps on this machine. */
public record LocalSweep(int cores, SweepProgress progress) {
    public LocalSweep {
        if (cores < 1 || cores > Settings.MOST_WORKERS) {
            throw new InputException("cores must be from 1 to " + Settings.MOST_WORKERS + ", but is " + cores);
        }
    }

    public static LocalSweep onAllCores() {
        return new LocalSweep(
                Math.min(Runtime.getRuntime().availableProcessors(), Settings.MOST_WORKERS), (_, _) -> {});
    }

    public LocalSweep withCores(int cores) {
        return new LocalSweep(cores, progress);
    }

    public LocalSweep withProgress(SweepProgress progress) {
        return new LocalSweep(cores, progress);
    }

    /** Does every run, in memory. */
    public SavedSweep run(Experiment experiment) {
        experiment.requireRunnable();
        SavedSweep sweep = new SavedSweep(experiment.plan());
        sweep.completeInRounds(runs -> run(experiment, runs, sweep.planned(), sweep::add, () -> {}));
        return sweep;
    }

    /** Does the runs that a folder lacks, and writes its tables. */
    public SavedSweep run(Experiment experiment, Path path) {
        try (SweepFolder folder = SweepFolder.open(path, experiment)) {
            try (Journal journal = new Journal(path, "local")) {
                folder.sweep().completeInRounds(runs -> record(experiment, runs, folder.sweep(), journal));
            }
            folder.writeTables();
            return folder.sweep();
        }
    }

    /**
     * Does some runs for a sweep that another process is in charge of.
     *
     * @param writer names this share of the work. Runs that were saved under the same name are not done again.
     */
    public void contribute(Experiment experiment, Path path, List<RunKey> runs, String writer) {
        // The sweep may have grown while this share waited its turn.
        SweepPlan saved = Manifest.read(path);
        SweepPlan mine = experiment.plan();
        SweepFolder.requireWithin(saved, mine.withGrid(saved.grid()), path);
        SweepFolder.requireWithin(mine, saved, path);
        SavedSweep sweep = new SavedSweep(mine);
        new JournalReader(path, writer).catchUp(sweep::add);
        sweep.dropRunsWithAnotherTick(experiment);
        try (Journal journal = new Journal(path, writer)) {
            record(experiment, runs.stream().filter(sweep::lacks).toList(), sweep, journal);
        }
    }

    private void record(Experiment experiment, List<RunKey> runs, SavedSweep sweep, Journal journal) {
        run(
                experiment,
                runs,
                sweep.planned(),
                ((Consumer<Outcome>) journal::append).andThen(sweep::add),
                journal::syncIfDue);
    }

    private void run(Experiment experiment, List<RunKey> runs, int all, Consumer<Outcome> sink, Runnable upkeep) {
        AtomicInteger finished = new AtomicInteger(all - runs.size());
        progress.finished(finished.get(), all);
        RunScheduler.run(experiment, runs, cores, sink.andThen(_ -> finished.incrementAndGet()), () -> {
            upkeep.run();
            progress.finished(finished.get(), all);
        });
    }
}

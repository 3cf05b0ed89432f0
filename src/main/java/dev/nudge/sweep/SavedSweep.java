package dev.nudge.sweep;

import dev.nudge.store.Formats;
import dev.nudge.sweep.journal.JournalReader;
import dev.nudge.sweep.outcome.Outcome;
import dev.nudge.sweep.outcome.PointSummary;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A plan and the outcomes that it has so far. Any thread may add to them. */
public final class SavedSweep {
    private final SweepPlan plan;
    private final Map<RunKey, Outcome> outcomes = new ConcurrentHashMap<>();

    SavedSweep(SweepPlan plan) {
        this.plan = plan;
    }

    public static boolean isIn(Path folder) {
        return Files.exists(folder.resolve(Formats.SWEEP_FILE));
    }

    /** Reads a sweep's folder, finished or not, and changes nothing in it. */
    public static SavedSweep read(Path folder) {
        SavedSweep sweep = new SavedSweep(Manifest.read(folder));
        new JournalReader(folder, "*").catchUp(sweep::add);
        return sweep;
    }

    public SweepPlan plan() {
        return plan;
    }

    /** The number of runs that have an outcome, good or bad. */
    public int finished() {
        return outcomes.size();
    }

    /** Every point of the grid, in order, with the runs that it has. */
    public List<PointSummary> points() {
        Grid grid = plan.grid();
        return grid.points().stream()
                .map(point -> new PointSummary(
                        grid.parameters(point),
                        IntStream.rangeClosed(1, grid.replications())
                                .mapToObj(replication -> outcomes.get(new RunKey(point, replication)))
                                .filter(Objects::nonNull)
                                .toList()))
                .toList();
    }

    /** Whether a run is still to be done, or to be tried again. */
    public boolean lacks(RunKey run) {
        Outcome outcome = outcomes.get(run);
        return outcome == null || !outcome.settled();
    }

    public List<RunKey> missing() {
        return plan.grid().runs().stream().filter(this::lacks).toList();
    }

    Stream<Outcome> outcomes() {
        return outcomes.values().stream();
    }

    /** The number of runs that an earlier release saved and may have got wrong. Resuming does them again. */
    public long suspect() {
        return outcomes().filter(Outcome::suspect).count();
    }

    /** A run may have been done twice. Of two outcomes, that of the later release wins, and then a settled one. */
    void add(Outcome outcome) {
        outcomes.merge(RunKey.of(outcome), outcome, (known, other) -> {
            if (known.ofFirstRelease() != other.ofFirstRelease()) {
                return known.ofFirstRelease() ? other : known;
            }
            return known.settled() ? known : other;
        });
    }

    /** Forgets the first release's runs at the points for which the model now chooses another tick. */
    void dropRunsWithAnotherTick(Experiment experiment) {
        Map<List<String>, Optional<Long>> now = new HashMap<>();
        outcomes.values()
                .removeIf(run -> run.ofFirstRelease()
                        && run.ticksPerUnit().isPresent()
                        && !run.ticksPerUnit().equals(now.computeIfAbsent(run.point(), experiment::ticksPerUnit)));
    }
}

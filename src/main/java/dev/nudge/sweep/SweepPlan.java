package dev.nudge.sweep;

import dev.nudge.engine.run.random.Hashing;
import dev.nudge.store.Fingerprint;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * Everything that decides a sweep's results. Workers and protocols are not among it, since they change none.
 *
 * @param until the end time as it was given, or empty for the model's own
 * @param fixed the parameters that are set and not varied
 */
public record SweepPlan(
        String model, List<Fingerprint> files, long seed, String until, Map<String, String> fixed, Grid grid) {

    /** A spreadsheet keeps 15 digits of a number, and 49 bits fit in them. */
    private static final int SEED_BITS = 49;

    /** Saved sweeps depend on this function: it must never change. */
    long seedOf(int replication) {
        return Hashing.mix(Hashing.mix(seed) + replication) >>> (Long.SIZE - SEED_BITS);
    }

    SweepPlan withGrid(Grid grid) {
        return new SweepPlan(model, files, seed, until, fixed, grid);
    }

    /** Why the runs of an earlier plan are not all runs of this one, if they are not. */
    Optional<String> departureFrom(SweepPlan earlier) {
        return differ("the model", earlier.model, model)
                .or(() -> Fingerprint.firstChange(earlier.filesToCompareWith(this), filesToCompareWith(earlier))
                        .map(file -> file + " has changed since"))
                .or(() -> differ("the seed", earlier.seed, seed))
                .or(() -> differ("the end time", earlier.describeUntil(), describeUntil()))
                .or(() -> differ("the settings", new TreeMap<>(earlier.fixed), new TreeMap<>(fixed)))
                .or(() -> differ("the varied parameters", earlier.grid.names(), grid.names()))
                .or(() -> lostFrom(earlier.grid));
    }

    /** Leaves out a file that is a varied value of this plan alone, since a sweep may grow by values. */
    private List<Fingerprint> filesToCompareWith(SweepPlan other) {
        return files.stream()
                .filter(file -> !varies(file.path())
                        || other.files.stream().map(Fingerprint::path).anyMatch(file.path()::equals))
                .toList();
    }

    private boolean varies(String value) {
        return grid.axes().stream().anyMatch(axis -> axis.values().contains(value));
    }

    private Optional<String> lostFrom(Grid earlier) {
        for (int i = 0; i < grid.axes().size(); i++) {
            Axis axis = earlier.axes().get(i);
            Set<String> kept = Set.copyOf(grid.axes().get(i).values());
            if (!kept.containsAll(axis.values())) {
                return Optional.of("it varies " + axis.name() + " over " + axis.values() + ", and may only grow");
            }
        }
        return earlier.leastReplications() > grid.leastReplications()
                ? Optional.of("it has " + earlier.leastReplications() + " replications, and may only grow")
                : Optional.empty();
    }

    private String describeUntil() {
        return until.isEmpty() ? "the model's own" : until;
    }

    private static Optional<String> differ(String what, Object there, Object here) {
        return there.equals(here) ? Optional.empty() : Optional.of(what + ": " + there + " there, " + here + " here");
    }
}

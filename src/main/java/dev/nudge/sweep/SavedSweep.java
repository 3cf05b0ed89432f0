package dev.nudge.sweep;

import dev.nudge.store.Formats;
import dev.nudge.sweep.journal.JournalReader;
import dev.nudge.sweep.outcome.Outcome;
import dev.nudge.sweep.outcome.PointSummary;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A plan and the outcomes that it has so far. Any thread may add to them. */
public final class SavedSweep {
    private final SweepPlan plan;
    private final Map<RunKey, Outcome> outcomes = new ConcurrentHashMap<>();

    /** By point: the last replication that an earlier release saved. Its rule for a precision stopped at other counts. */
    private final Map<List<String>, Integer> lastOfEarlierRelease = new ConcurrentHashMap<>();

    private long corrected;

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

    /** The number of needed runs that have an outcome, good or bad. */
    public int finished() {
        return plan.grid().points().stream()
                .mapToInt(point -> runsAt(point, needed(point)).size())
                .sum();
    }

    /** The number of runs that are known to be needed. Under a precision it grows from round to round. */
    public int planned() {
        return plan.grid().points().stream().mapToInt(this::needed).sum();
    }

    /** Every point of the grid, in order, with those of its needed runs that it has. */
    public List<PointSummary> points() {
        Grid grid = plan.grid();
        String target = grid.precision() == null ? null : grid.precision().of();
        return grid.points().stream()
                .map(point -> new PointSummary(grid.parameters(point), runsAt(point, needed(point)), target))
                .toList();
    }

    /** What to tell of the runs that an earlier release saved, if any of them count among some points' results. */
    public static Optional<String> noteOnEarlierRuns(List<PointSummary> points) {
        int earlier =
                points.stream().mapToInt(PointSummary::withUnknownWarnings).sum();
        return earlier == 0
                ? Optional.empty()
                : Optional.of(
                        earlier + " runs were saved by an earlier Nudge, which kept no warnings, so whether they gave"
                                + " any is unknown. They lack the results that were added since, and keep any that were corrected"
                                + " since. To do them again, sweep into a new folder");
    }

    /** Hands over the missing runs, and again for as long as their outcomes call for more. It stops if any are left undone. */
    public void completeInRounds(Consumer<List<RunKey>> round) {
        for (List<RunKey> runs = missing();
                !runs.isEmpty();
                runs = runs.stream().anyMatch(this::lacks) ? List.of() : missing()) {
            round.accept(runs);
        }
        Precision precision = plan.grid().precision();
        if (precision != null) {
            precision.requireKnownAmong(outcomes().toList());
        }
    }

    /** Whether a run is still to be done, or to be tried again. */
    public boolean lacks(RunKey run) {
        Outcome outcome = outcomes.get(run);
        return outcome == null || !outcome.settled();
    }

    /** The needed runs that it lacks, in the order of {@link Grid#runs}. */
    public List<RunKey> missing() {
        return plan.grid().points().stream()
                .flatMap(point ->
                        IntStream.rangeClosed(1, needed(point)).mapToObj(replication -> new RunKey(point, replication)))
                .filter(this::lacks)
                .sorted(Comparator.comparingInt(RunKey::replication))
                .toList();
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
        if (!outcome.keptWarnings()) {
            lastOfEarlierRelease.merge(outcome.point(), outcome.replication(), Math::max);
        }
        outcomes.merge(RunKey.of(outcome), outcome, (known, other) -> {
            if (known.revision() != other.revision()) {
                return known.revision().compareTo(other.revision()) < 0 ? other : known;
            }
            return known.settled() ? known : other;
        });
    }

    /** Forgets all the runs that earlier releases saved, since their results have been corrected. */
    void dropEarlierRuns() {
        corrected = outcomes().filter(run -> !run.keptWarnings()).count();
        outcomes.values().removeIf(run -> !run.keptWarnings());
    }

    /** What to tell of the earlier runs that resuming set aside, if it set any aside. */
    public Optional<String> noteOnCorrectedRuns() {
        return corrected == 0
                ? Optional.empty()
                : Optional.of("a run that an earlier Nudge saved now gives other results, so all " + corrected
                        + " of its runs were set aside and done again");
    }

    /** Forgets the first release's runs at the points for which the model now chooses another tick. */
    void dropRunsWithAnotherTick(Experiment experiment) {
        Map<List<String>, Optional<Long>> now = new HashMap<>();
        outcomes.values()
                .removeIf(run -> run.ofFirstRelease()
                        && run.ticksPerUnit().isPresent()
                        && !run.ticksPerUnit().equals(now.computeIfAbsent(run.point(), experiment::ticksPerUnit)));
    }

    /** Goes through the rounds from the first, so runs that an earlier plan left beyond them have no effect. */
    private int needed(List<String> point) {
        Precision precision = plan.grid().precision();
        int needed = plan.grid().leastReplications();
        if (precision != null) {
            needed = Math.clamp(lastOfEarlierRelease.getOrDefault(point, 0), needed, precision.mostReplications());
        }
        for (int judged = 0; precision != null && judged < needed; ) {
            List<Outcome> runs = runsAt(point, needed);
            judged = needed;
            if (runs.size() == needed && runs.stream().allMatch(Outcome::settled)) {
                needed = precision.needed(runs);
            }
        }
        return needed;
    }

    private List<Outcome> runsAt(List<String> point, int replications) {
        return IntStream.rangeClosed(1, replications)
                .mapToObj(replication -> outcomes.get(new RunKey(point, replication)))
                .filter(Objects::nonNull)
                .toList();
    }
}

package dev.nudge.tools.explore.run;

import dev.nudge.InputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** The conditions and histories that a run is judged by. */
final class Checks {
    private record Condition(String name, BooleanSupplier test) {}

    private final ClusterRun run;
    private final List<Condition> invariants = new ArrayList<>();
    private final List<Condition> awaitedAfterHealing = new ArrayList<>();
    private final List<Condition> unreached = new ArrayList<>();
    private final Map<String, Boolean> reached = new LinkedHashMap<>();
    private final List<RecordedHistory<?, ?, ?>> histories = new ArrayList<>();
    private final List<String> undecided = new ArrayList<>();

    Checks(ClusterRun run) {
        this.run = run;
    }

    void invariant(String name, BooleanSupplier test) {
        invariants.add(new Condition(name, test));
    }

    void eventually(String name, BooleanSupplier test) {
        awaitedAfterHealing.add(new Condition(name, test));
    }

    void sometimes(String name, BooleanSupplier test) {
        if (reached.put(name, false) != null) {
            throw new InputException("sometimes \"" + name + "\" is declared twice");
        }
        unreached.add(new Condition(name, test));
    }

    void linearizable(RecordedHistory<?, ?, ?> history) {
        histories.add(history);
    }

    /** Tests the conditions after an event at a node, or with -1 at none. */
    void afterEvent(int node, boolean healed) {
        for (int i = 0; i < invariants.size(); i++) {
            if (!invariants.get(i).test.getAsBoolean()) {
                run.violate(Violation.Kind.INVARIANT, invariants.get(i).name, node, "");
            }
        }
        for (int i = unreached.size() - 1; i >= 0; i--) {
            if (unreached.get(i).test.getAsBoolean()) {
                reached.put(unreached.remove(i).name, true);
            }
        }
        if (healed && !awaitedAfterHealing.isEmpty()) {
            awaitedAfterHealing.removeIf(condition -> condition.test.getAsBoolean());
        }
    }

    /** Progress is not judged in a run whose clients were kept from their work. */
    void atEnd(boolean judgesProgress) {
        for (RecordedHistory<?, ?, ?> history : histories) {
            if (!history.check()) {
                undecided.add(history.name());
            }
        }
        if (judgesProgress && !awaitedAfterHealing.isEmpty()) {
            run.violate(Violation.Kind.EVENTUALLY, awaitedAfterHealing.getFirst().name, -1, "");
        }
    }

    Map<String, Boolean> reached() {
        return reached;
    }

    List<String> undecided() {
        return undecided;
    }
}

package dev.nudge.tools.explore.run;

import dev.nudge.tools.explore.fault.Hash;
import dev.nudge.tools.explore.fault.Script;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;

/** Decides when clients' operations happen, and remembers those that did. */
public final class Workload {
    private final Script script;
    private final List<Script.Operation> started = new ArrayList<>();
    private boolean used;

    Workload(Script script) {
        this.script = script;
    }

    /**
     * The next operation of a loop. Time is cut into slots with one operation due in each, and one that falls due while the
     * client is busy is left out. So the others keep their times when shrinking removes one.
     *
     * @param previous when the loop's last operation was due, or just before the loop began
     */
    public Script.Operation next(int node, int loop, long interval, long previous, long now) {
        used = true;
        for (Script.Operation listed : script.operations()) {
            if (listed.node() == node && listed.loop() == loop && listed.time() > previous) {
                return listed;
            }
        }
        long earliest = Math.max(Math.max(previous + 1, now), script.listedUntil());
        if (earliest == Long.MAX_VALUE) {
            return new Script.Operation(node, loop, Long.MAX_VALUE);
        }
        long width = Math.max(1, (interval / 4) << Hash.below(Hash.of(script.seed(), -3), 5));
        for (long slot = earliest / width; ; slot++) {
            long due = slot * width + Hash.below(Hash.of(seedOf(node, loop), slot), width);
            if (due >= earliest) {
                return new Script.Operation(node, loop, due);
            }
        }
    }

    /** Notes that an operation starts, and returns its own random numbers. */
    public RandomGenerator start(Script.Operation operation) {
        started.add(operation);
        return Hash.stream(Hash.of(~seedOf(operation.node(), operation.loop()), operation.time()));
    }

    /** Whether any node repeats operations. */
    boolean isUsed() {
        return used;
    }

    /** The operations that started before a time. */
    List<Script.Operation> before(long time) {
        return started.stream()
                .filter(operation -> operation.time() < time)
                .sorted(Comparator.comparingLong(Script.Operation::time))
                .toList();
    }

    private long seedOf(int node, int loop) {
        return Hash.of(Hash.of(script.seed(), -4), node, loop);
    }
}

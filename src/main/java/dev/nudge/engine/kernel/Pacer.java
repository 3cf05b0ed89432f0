package dev.nudge.engine.kernel;

import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;
import dev.nudge.engine.spec.Event;

/**
 * Bounds what a partition can pile up in others. One that has sent them many more messages than it has had back is held
 * until a flush finds that nobody is earlier than it. No bound would stop a partition without inputs.
 */
final class Pacer {
    private static final Threshold SURPLUS = new Threshold("partition surplus", 1 << 17, 1);

    /** An object is taken to weigh as much as this many primitive messages. */
    private static final int OBJECT_WEIGHT = 8;

    private final int allowance;
    private long surplus;
    private boolean holding;

    Pacer(int partitions, Settings settings) {
        allowance = Math.ceilDiv(SURPLUS.intIn(settings), Math.min(partitions, 128));
    }

    void exported(long route) {
        surplus += weight(route);
    }

    void imported(long route) {
        surplus -= weight(route);
    }

    /** Called after each slice. A partition that has many events of its own is allowed as many more. */
    boolean startsHolding(long pending) {
        surplus = Math.max(surplus, -allowance);
        boolean starts = !holding && surplus > allowance + pending;
        holding |= starts;
        return starts;
    }

    boolean isHolding() {
        return holding;
    }

    void release() {
        holding = false;
        surplus = 0;
    }

    private static int weight(long route) {
        return Event.kind(route) == Event.OBJECT ? OBJECT_WEIGHT : 1;
    }
}

package dev.nudge.engine.kernel;

import dev.nudge.engine.plan.Layout;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.Time;
import java.util.function.LongSupplier;

/**
 * Bounds what a partition can pile up in others, since no bound would stop a partition without inputs. One that has sent them
 * many more messages than it has had back is held until the slowest worker has passed the time at which it had sent half as
 * many. So the readers have the other half to go on with, and a pipeline stays full. If they cannot get there, the partition
 * goes on when a flush finds that nobody is earlier than it.
 */
final class Pacer {
    private static final Threshold SURPLUS = new Threshold("partition surplus", 1 << 17, 1);

    /** An object is taken to weigh as much as this many primitive messages. */
    private static final int OBJECT_WEIGHT = 8;

    private final int allowance;

    /** How many more than it has sent it is given credit for. A stage of a pipeline passes on all that a source has under way. */
    private final int mostCredit;

    private final LongSupplier slowestTime;
    private long surplus;
    private boolean holding;

    /** The partition's time when it passed half its limit, or "never"; and its surplus then. */
    private long halfwayTime = Time.NEVER;

    private long halfwaySurplus;

    Pacer(Layout layout, int partition, LongSupplier slowestTime, Settings settings) {
        // What a source has under way is all that the workers downstream have to do, so sources share an allowance of
        // their own.
        int rivals = layout.workers() > 1 && !layout.hasInputs(partition)
                ? Math.max(2, layout.partitionsWithoutInputs())
                : layout.partitions();
        this.allowance = Math.ceilDiv(SURPLUS.intIn(settings), Math.min(rivals, 128));
        this.mostCredit = layout.workers() > 1 ? SURPLUS.intIn(settings) : allowance;
        this.slowestTime = slowestTime;
    }

    void exported(long route) {
        surplus += weight(route);
    }

    void imported(long route) {
        surplus -= weight(route);
    }

    /** Called after each slice. A partition that has many events of its own is allowed as many more. */
    boolean startsHolding(long pending, long time) {
        surplus = Math.max(surplus, -mostCredit);
        long limit = allowance + pending;
        if (holding || surplus <= limit / 2) {
            halfwayTime = holding ? halfwayTime : Time.NEVER;
            return false;
        }
        if (surplus > limit) {
            forgiveWhatWasRead();
        }
        if (halfwayTime == Time.NEVER) {
            halfwayTime = time;
            halfwaySurplus = surplus;
        }
        holding = surplus > limit;
        return holding;
    }

    /** Called before each slice. Returns whether the partition may work. */
    boolean allowsWork() {
        holding = holding && !forgiveWhatWasRead();
        return !holding;
    }

    boolean isHolding() {
        return holding;
    }

    void release() {
        holding = false;
        surplus = 0;
    }

    private boolean forgiveWhatWasRead() {
        if (slowestTime.getAsLong() <= halfwayTime) {
            return false;
        }
        surplus -= halfwaySurplus;
        halfwayTime = Time.NEVER;
        return true;
    }

    private static int weight(long route) {
        return Event.kind(route) == Event.OBJECT ? OBJECT_WEIGHT : 1;
    }
}

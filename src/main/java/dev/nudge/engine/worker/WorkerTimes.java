package dev.nudge.engine.worker;

import dev.nudge.engine.kernel.InputChannel;
import dev.nudge.engine.plan.Channel;
import dev.nudge.engine.worker.machine.Machine;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** Where one worker's time went. It is written once or twice per slice, never per event. */
final class WorkerTimes {
    long work;
    long exchange;
    long waiting;

    /** The rounds in which it had work. */
    long slices;

    /** The nanoseconds spent waiting for each channel's bound. */
    final IdentityHashMap<Channel, long[]> holdUps = new IdentityHashMap<>();

    private final Machine machine;
    private long mark;

    WorkerTimes(Machine machine) {
        this.machine = machine;
    }

    void start() {
        mark = machine.nanoTime();
    }

    /** The time of the last entry. */
    long now() {
        return mark;
    }

    /** Returns the nanoseconds since the last entry, which the caller adds to one of the totals. */
    long lap() {
        long before = mark;
        mark = machine.nanoTime();
        return mark - before;
    }

    void waited(long nanos, @Nullable InputChannel cause) {
        waiting += nanos;
        if (cause != null) {
            holdUps.computeIfAbsent(cause.channel(), _ -> new long[1])[0] += nanos;
        }
    }
}

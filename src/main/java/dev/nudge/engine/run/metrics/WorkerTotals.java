package dev.nudge.engine.run.metrics;

import dev.nudge.engine.spec.MetricSpec;
import org.jspecify.annotations.Nullable;

/** One worker's share of the result. Everything in it merges exactly, in any order. */
public final class WorkerTotals {
    public final Rounding rounding = new Rounding();

    private final @Nullable Accumulator[] accumulators;
    private long digest;
    private long endTime;
    private long latestDue;
    private long latestClock;
    private boolean cutShort;

    public WorkerTotals(int metrics) {
        accumulators = new Accumulator[metrics];
    }

    public long digest() {
        return digest;
    }

    /** Adds this worker's share of a metric to a total. */
    public void addTo(Accumulator total, MetricSpec metric) {
        Accumulator share = accumulators[metric.id()];
        if (share != null) {
            total.merge(share);
        }
    }

    /** As {@link #addTo}, for the count and the total alone, which cost next to nothing. */
    public void addSumsTo(Accumulator.Sums total, MetricSpec metric) {
        Accumulator share = accumulators[metric.id()];
        if (share != null) {
            total.add(share);
        }
    }

    /** Hears of a message, timer or hold for some time. It must hear of all that reach the stop condition's checkpoint. */
    public void noteDue(long time) {
        latestDue = Math.max(latestDue, time);
    }

    /** Hears that a PE has reached a time. It must hear of one between any two checkpoints between which a PE does. */
    public void noteClock(long time) {
        latestClock = Math.max(latestClock, time);
    }

    public long latestDue() {
        return latestDue;
    }

    public long latestClock() {
        return latestClock;
    }

    public long endTime() {
        return endTime;
    }

    public boolean cutShort() {
        return cutShort;
    }

    public void markCutShort() {
        cutShort = true;
    }

    public void settle(long digestShare, long time) {
        digest += digestShare;
        endTime = Math.max(endTime, time);
    }

    public Accumulator accumulator(MetricSpec metric) {
        Accumulator accumulator = accumulators[metric.id()];
        if (accumulator == null) {
            accumulator = new Accumulator(metric);
            accumulators[metric.id()] = accumulator;
        }
        return accumulator;
    }
}

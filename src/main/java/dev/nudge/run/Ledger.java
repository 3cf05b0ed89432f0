package dev.nudge.run;

import dev.nudge.blueprint.MetricSpec;
import org.jspecify.annotations.Nullable;

/** One worker's share of the result. Everything in it merges exactly, in any order. */
public final class Ledger {
    private final @Nullable Accumulator[] accumulators;
    private long digest;
    private long endTime;
    private boolean cutShort;

    Ledger(int metrics) {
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

    long endTime() {
        return endTime;
    }

    boolean cutShort() {
        return cutShort;
    }

    void markCutShort() {
        cutShort = true;
    }

    void settle(long digestShare, long time) {
        digest += digestShare;
        endTime = Math.max(endTime, time);
    }

    Accumulator accumulator(MetricSpec metric) {
        Accumulator accumulator = accumulators[metric.id()];
        if (accumulator == null) {
            accumulator = new Accumulator(metric);
            accumulators[metric.id()] = accumulator;
        }
        return accumulator;
    }
}

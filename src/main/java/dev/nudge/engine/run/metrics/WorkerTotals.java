package dev.nudge.engine.run.metrics;

import dev.nudge.engine.spec.MetricSpec;
import org.jspecify.annotations.Nullable;

/** One worker's share of the result. Everything in it merges exactly, in any order. */
public final class WorkerTotals {
    private final @Nullable Accumulator[] accumulators;
    private long digest;
    private long endTime;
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

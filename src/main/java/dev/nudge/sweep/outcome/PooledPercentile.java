package dev.nudge.sweep.outcome;

import dev.nudge.engine.run.metrics.Extremes;
import java.util.List;
import org.HdrHistogram.Histogram;

/**
 * A percentile of all the values of some runs. The mean of each run's own percentile would be biased, however many runs
 * there were: a short run seldom meets the rare long queues that make up the tail.
 *
 * <p>The interval is Woodruff's (1952). It is an interval for the share of values above the percentile, read back through
 * the merged histogram. Only runs are independent, so the share's error is judged by how it varies between them.
 */
final class PooledPercentile {
    /** With fewer values beyond a percentile, too little is known of the tail to give an interval. */
    private static final int LEAST_BEYOND = 10;

    private PooledPercentile() {}

    /** In the model's unit. The interval is as wide on both sides as on its wider one. */
    static ConfidenceInterval of(List<StoredHistogram> runs, double rank) {
        if (runs.isEmpty()) {
            return ConfidenceInterval.of(List.of());
        }
        Histogram merged = StoredHistogram.merge(runs);
        long total = merged.getTotalCount();
        if (total == 0) {
            return ConfidenceInterval.of(List.of());
        }
        Extremes bounds = runs.stream().map(StoredHistogram::bounds).reduce(Extremes.NONE, Extremes::merge);
        long value = bounds.percentile(merged, rank);
        double tail = 1 - rank / 100;
        double shareAbove = (double) countAbove(merged, value) / total;
        double perRun = (double) total / runs.size();
        ConfidenceInterval excess = ConfidenceInterval.widened(runs.stream()
                .map(StoredHistogram::decode)
                .map(run -> (countAbove(run, value) - shareAbove * (double) run.getTotalCount()) / perRun)
                .toList());
        // Values within a run are seldom better than independent, whatever a few runs happen to show.
        double error = Math.max(excess.halfWidth(), 2 * Math.sqrt(tail * (1 - tail) / (double) total));
        double half = Double.NaN;
        if (error < tail && tail * (double) total >= LEAST_BEYOND) {
            long low = merged.lowestEquivalentValue(bounds.percentile(merged, Math.max(0, rank - 100 * error)));
            long high = bounds.percentile(merged, rank + 100 * error);
            half = (double) Math.max(high - value, value - Math.max(low, bounds.min()));
        }
        double scale = (double) runs.getFirst().scale();
        double estimate = (double) value / scale;
        return new ConfidenceInterval(runs.size(), estimate, estimate - half / scale, estimate + half / scale);
    }

    private static long countAbove(Histogram histogram, long value) {
        return value >= histogram.getMaxValue()
                ? 0
                : histogram.getTotalCount() - histogram.getCountBetweenValues(0, value);
    }
}

package dev.nudge;

import java.util.List;
import org.HdrHistogram.Histogram;

/** What a {@link Metric} came to. */
public interface Measurement {
    /** What was measured. */
    Metric.Kind kind();

    /** Whether the values are {@linkplain Metric#inTicks ticks}. */
    boolean inTicks();

    /** How many values were recorded or amounts added after the warm-up. */
    long count();

    /** A counter's total, a level's last value, or the sum of a histogram's values; saturated at the range of long. */
    long total();

    /**
     * The exact mean: of a level over time, otherwise of the values. It is NaN if there is nothing to average. Results
     * show a NaN as having no value, and sweeps leave it out of their estimates.
     */
    double mean();

    /**
     * A histogram's value at a percentile from 0 to 100. Those two are the exact least and greatest values, and the
     * others lie between them. With no values it is 0, so check {@link #count} first.
     */
    long percentile(double percentile);

    /** A copy of a histogram's distribution. */
    Histogram histogram();

    /** The ticks in each period of the {@link #series}, after any doubling; 0 if the metric was not sampled. */
    default long period() {
        return 0;
    }

    /**
     * What a {@linkplain Metric#sampledEvery sampled} metric came to in each period; empty for any other. Element {@code
     * i} starts at {@code i * period()}, so the warm-up is included. The last ends at {@link Result#measuredUntil}.
     */
    default List<Measurement> series() {
        return List.of();
    }
}

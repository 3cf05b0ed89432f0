package dev.nudge;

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
}

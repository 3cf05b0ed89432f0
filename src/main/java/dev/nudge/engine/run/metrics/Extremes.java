package dev.nudge.engine.run.metrics;

import dev.nudge.Measurement;
import org.HdrHistogram.Histogram;

/** The least and greatest values in a histogram, which itself knows only their buckets. */
public record Extremes(long min, long max) {
    /** Of no values. */
    public static final Extremes NONE = new Extremes(Long.MAX_VALUE, Long.MIN_VALUE);

    /** The outer edges of the buckets in use, for when the exact values are not known. */
    public static Extremes ofBuckets(Histogram histogram) {
        return histogram.getTotalCount() == 0 ? NONE : new Extremes(histogram.getMinValue(), histogram.getMaxValue());
    }

    public static Extremes of(Measurement metric) {
        return metric.count() == 0 ? NONE : new Extremes(metric.percentile(0), metric.percentile(100));
    }

    public Extremes merge(Extremes other) {
        return new Extremes(Math.min(min, other.min), Math.max(max, other.max));
    }

    /** A percentile of the histogram that these belong to. It never lies outside them, and is 0 if there are no values. */
    public long percentile(Histogram histogram, double percentile) {
        return min > max ? 0 : Math.clamp(histogram.getValueAtPercentile(percentile), min, max);
    }
}

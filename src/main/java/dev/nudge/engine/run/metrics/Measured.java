package dev.nudge.engine.run.metrics;

import dev.nudge.Measurement;
import dev.nudge.Metric;
import java.util.List;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** A finished {@link Measurement}. Two are equal when they hold the same values. */
public record Measured(
        String name,
        Metric.Kind kind,
        boolean inTicks,
        long count,
        long total,
        double mean,
        @Nullable Histogram distribution,
        Extremes extremes,
        long period,
        List<Measurement> series)
        implements Measurement {
    /** One without a series. */
    public Measured(
            String name,
            Metric.Kind kind,
            boolean inTicks,
            long count,
            long total,
            double mean,
            @Nullable Histogram distribution,
            Extremes extremes) {
        this(name, kind, inTicks, count, total, mean, distribution, extremes, 0, List.of());
    }

    public Measured withSeries(long period, List<Measurement> series) {
        return new Measured(name, kind, inTicks, count, total, mean, distribution, extremes, period, series);
    }

    @Override
    public long percentile(double percentile) {
        if (!(percentile >= 0 && percentile <= 100)) {
            throw new IllegalArgumentException("a percentile lies between 0 and 100, but got " + percentile);
        }
        return extremes.percentile(values(), percentile);
    }

    @Override
    public Histogram histogram() {
        return values().copy();
    }

    @Override
    public String toString() {
        return name + "[count=" + count + ", total=" + total + ", mean=" + mean + "]";
    }

    private Histogram values() {
        if (distribution == null) {
            throw new IllegalStateException("metric \"" + name + "\" is not a histogram");
        }
        return distribution;
    }
}

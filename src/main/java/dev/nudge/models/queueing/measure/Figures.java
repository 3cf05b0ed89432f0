package dev.nudge.models.queueing.measure;

import dev.nudge.Measurement;
import dev.nudge.Metric;
import dev.nudge.Result;
import dev.nudge.models.queueing.spec.NetworkFile;
import org.jspecify.annotations.Nullable;

/** Turns the metrics of a finished run into figures in the file's unit. A figure of nothing is NaN. */
public record Figures(NetworkFile file, Result result) {
    private static final double CROWDED = 1.1;

    public Measurement of(Metric metric) {
        return result.metric(metric.name());
    }

    /** A counter's total. What cannot happen has no counter. */
    public long total(@Nullable Metric counter) {
        return counter == null ? 0 : of(counter).total();
    }

    /** The ticks that were measured. It is not above 0 if the run ended within the warm-up. */
    public long span() {
        return result.measuredUntil() - file.warmup();
    }

    public double meanTime(Metric times) {
        return file.tick().units(of(times).mean());
    }

    /** The share of something that cannot happen: 0, if anything was measured at all. */
    public double none() {
        return span() > 0 ? 0 : Double.NaN;
    }

    /** A counter's ratio to a number. A part that cannot happen has no counter. */
    public double share(@Nullable Metric part, long whole) {
        return part == null ? none() : whole == 0 ? Double.NaN : (double) of(part).total() / whole;
    }

    /**
     * What a share of failures is taken of: those that began after the warm-up. If that left a crowd behind, which then
     * ends beside them, it is of those that ended.
     */
    public static long whole(long began, long ended, long failures) {
        return ended > CROWDED * began || failures > began ? ended : began;
    }

    /** How many values a metric had in each unit of time. */
    double rate(Metric metric) {
        return span() > 0 ? of(metric).count() / file.tick().units((double) span()) : Double.NaN;
    }
}

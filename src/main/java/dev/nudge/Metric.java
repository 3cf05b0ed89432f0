package dev.nudge;

/** A counter, level or histogram that any PE may feed. It merges to the same bits however the run was spread out. */
public interface Metric {
    /** What a metric measures. */
    enum Kind {
        /** A total. */
        COUNTER,
        /** A quantity averaged over time. */
        LEVEL,
        /** A distribution. */
        HISTOGRAM
    }

    /** The unique name. */
    String name();

    /** What it measures. */
    Kind kind();

    /** Starts the statistics at a time in ticks, to leave out a warm-up, and returns this metric. */
    Metric startingAt(long time);

    /** Marks the values as ticks, so that reports show them in the model's unit, and returns this metric. */
    Metric inTicks();

    /**
     * Also measures each period of so many ticks by itself, for {@link Measurement#series}, and returns this metric. It
     * changes neither the digest nor the metric's other values.
     *
     * <p>To bound memory, the period is doubled until at most 1,024 of them cover the run, and each period's histogram
     * keeps at most two significant digits.
     */
    default Metric sampledEvery(long period) {
        throw new UnsupportedOperationException("only a metric that a Model declared can be sampled");
    }

    /**
     * Keeps this metric out of the {@linkplain Result#digest digest}, and returns it. A model can gain such a metric and
     * still give the digests of its saved runs.
     */
    default Metric outsideDigest() {
        throw new UnsupportedOperationException("only a metric that a Model declared is in a digest");
    }
}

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
}

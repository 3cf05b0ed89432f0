package dev.nudge.engine.spec;

/** Arithmetic on times and delays, none of which is negative. */
public final class Time {
    /** Later than anything that happens. */
    public static final long NEVER = Long.MAX_VALUE;

    private Time() {}

    /** The engine's own sums, which saturate. */
    public static long plus(long time, long delay) {
        long sum = time + delay;
        return sum < 0 ? NEVER : sum;
    }

    /** A model's sums, for which a negative delay or an overflow is an error. */
    public static long after(long time, long delay) {
        long sum = time + delay;
        if ((delay | sum) < 0) {
            throw outOfRange(time, delay);
        }
        return sum;
    }

    /** As {@link #after(long, long)} twice, in less code. */
    public static long after(long time, long latency, long delay) {
        long sum = time + latency + delay;
        return ((time + latency) | delay | sum) >= 0 ? sum : after(after(time, latency), delay);
    }

    /** Whether one clock reading, a time and a step within it, comes before another. */
    public static boolean before(long time, int step, long otherTime, int otherStep) {
        return time < otherTime || (time == otherTime && step < otherStep);
    }

    public static IllegalArgumentException outOfRange(long time, long delay) {
        return new IllegalArgumentException(
                delay < 0
                        ? "a delay cannot be negative, but is " + delay
                        : "a delay of " + delay + " from time " + time + " passes the last tick, " + (NEVER - 1));
    }
}

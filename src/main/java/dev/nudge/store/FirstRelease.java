package dev.nudge.store;

import org.HdrHistogram.Histogram;

/**
 * Recognises stored results that the first release may have got wrong. It wrote 0 for a mean of nothing, also in the
 * outputs computed from one, and it rounded the times of a queueing network to a fixed tick however short they were.
 */
public final class FirstRelease {
    /** The end of a sentence about such results. */
    public static final String FAULTS =
            "an earlier Nudge, which wrote 0 for a mean of nothing and could round very" + " short times too coarsely";

    private static final long NETWORK_TICKS_PER_UNIT = 1_000_000;
    private static final long FEW_TICKS = 100;

    private FirstRelease() {}

    /** Whether a histogram is empty, or holds times of so few ticks that rounding may have distorted them. */
    public static boolean isSuspect(Histogram histogram, long ticksPerUnit) {
        return histogram.getTotalCount() == 0
                || (ticksPerUnit == NETWORK_TICKS_PER_UNIT && histogram.getMean() < FEW_TICKS);
    }
}

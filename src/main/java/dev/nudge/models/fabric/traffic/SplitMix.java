package dev.nudge.models.fabric.traffic;

/**
 * The 32-bit output of SplitMix (Steele, Lea and Flood, 2014). Stored results depend on its values, which are those of JDK
 * 25's {@code SplittableRandom}. The JDK does not promise to keep them.
 */
final class SplitMix {
    private long state;

    SplitMix(long seed) {
        state = seed;
    }

    /** Uniform from 0 up to a positive bound. */
    int below(int bound) {
        if (Integer.bitCount(bound) == 1) {
            return next() & (bound - 1);
        }
        long unbiased = (1L << 31) / bound * bound;
        while (true) {
            int bits = next() >>> 1;
            if (bits < unbiased) {
                return bits % bound;
            }
        }
    }

    private int next() {
        state += 0x9E3779B97F4A7C15L;
        long mixed = (state ^ (state >>> 33)) * 0x62A9D9ED799705F5L;
        return (int) (((mixed ^ (mixed >>> 28)) * 0xCB24D0A5C88C35B3L) >>> 32);
    }
}

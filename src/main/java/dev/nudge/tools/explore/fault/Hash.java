package dev.nudge.tools.explore.fault;

import dev.nudge.engine.run.random.StableRandom;
import java.util.random.RandomGenerator;

/**
 * Random numbers as a function of what they are for. Unlike draws from a stream, they stay the same when shrinking takes
 * other events out of a run. Saved counterexamples depend on these values, so they must never change.
 */
public final class Hash {
    private Hash() {}

    /** Mixes a value into a seed, with the finaliser of SplitMix64. */
    public static long of(long seed, long value) {
        long bits = seed + (value + 1) * 0x9e3779b97f4a7c15L;
        bits = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
        bits = (bits ^ (bits >>> 27)) * 0x94d049bb133111ebL;
        return bits ^ (bits >>> 31);
    }

    public static long of(long seed, long first, long second) {
        return of(of(seed, first), second);
    }

    /** Scales a hash to the range from 0 up to, but not including, a bound. */
    public static long below(long hash, long bound) {
        return Math.unsignedMultiplyHigh(hash, bound);
    }

    /** A stream of numbers that does not depend on the JDK. */
    public static RandomGenerator stream(long seed) {
        return new StableRandom() {
            private long drawn;

            @Override
            public long nextLong() {
                return of(seed, drawn++);
            }
        };
    }
}

package dev.nudge.engine.run.random;

/** The hashes behind the digest and the random streams. Stored results depend on them: they must never change. */
public final class Hashing {
    /** The step of a random stream's state. It and {@link #SCRAMBLE} are the constants of Wang Yi's wyrand. */
    public static final long STEP = 0xA0761D6478BD642FL;

    public static final long GOLDEN = 0x9E3779B97F4A7C15L;

    private static final long SCRAMBLE = 0xE7037ED1A0B428DBL;
    private static final long A = 0xBF58476D1CE4E5B9L;
    private static final long B = 0x94D049BB133111EBL;

    private Hashing() {}

    /** SplitMix64's finaliser. */
    public static long mix(long x) {
        x = (x ^ (x >>> 30)) * A;
        x = (x ^ (x >>> 27)) * B;
        return x ^ (x >>> 31);
    }

    /** The output of a random stream in a state. */
    public static long random(long state) {
        return fold(state, state ^ SCRAMBLE);
    }

    /** The digest is a sum of these, so it does not depend on who added what when. */
    public static long of(long a, long b, long c, long d) {
        return fold((a * A + b) ^ STEP, (d * B + c) ^ SCRAMBLE);
    }

    public static long of(long seed, String name) {
        long hash = mix(seed + GOLDEN);
        for (int i = 0; i < name.length(); i++) {
            hash = mix(hash + GOLDEN + name.charAt(i));
        }
        return hash;
    }

    /** The two halves of the 128-bit product, folded together. */
    private static long fold(long x, long y) {
        return Math.unsignedMultiplyHigh(x, y) ^ (x * y);
    }
}

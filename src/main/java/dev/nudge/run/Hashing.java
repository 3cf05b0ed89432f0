package dev.nudge.run;

/** The hashes behind the digest and the random streams. Stored results depend on them: they must never change. */
public final class Hashing {
    static final long GOLDEN = 0x9E3779B97F4A7C15L;

    private static final long A = 0xBF58476D1CE4E5B9L;
    private static final long B = 0x94D049BB133111EBL;
    private static final long C = 0xD6E8FEB86659FD93L;

    private Hashing() {}

    /** SplitMix64's finaliser. */
    public static long mix(long x) {
        x = (x ^ (x >>> 30)) * A;
        x = (x ^ (x >>> 27)) * B;
        return x ^ (x >>> 31);
    }

    /** Changes whenever any one of its arguments does. The digest is a sum of these, so it ignores who added when. */
    static long of(long a, long b, long c, long d) {
        long x = (a + GOLDEN) * GOLDEN + b;
        x = (x ^ (x >>> 32)) * A + c;
        x = (x ^ (x >>> 29)) * B + d;
        x = (x ^ (x >>> 32)) * C;
        return x ^ (x >>> 29);
    }

    static long of(long seed, String name) {
        long hash = mix(seed + GOLDEN);
        for (int i = 0; i < name.length(); i++) {
            hash = mix(hash + GOLDEN + name.charAt(i));
        }
        return hash;
    }
}

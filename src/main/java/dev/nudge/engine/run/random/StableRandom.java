package dev.nudge.engine.run.random;

import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Every draw of a {@link RandomGenerator}, made from {@link #nextLong} in a way that never changes. The JDK's own methods
 * differ between its releases. These give the values of JDK 25, with which stored results were drawn.
 */
public abstract class StableRandom implements RandomGenerator {
    protected StableRandom() {}

    @Override
    public final boolean nextBoolean() {
        return nextLong() < 0;
    }

    @Override
    public final void nextBytes(byte[] bytes) {
        long bits = 0;
        for (int i = 0; i < bytes.length; i++) {
            bits = i % Long.BYTES == 0 ? nextLong() : bits >>> Byte.SIZE;
            bytes[i] = (byte) bits;
        }
    }

    @Override
    public final int nextInt() {
        return (int) (nextLong() >> Integer.SIZE);
    }

    @Override
    public int nextInt(int bound) {
        return nextInt(0, bound);
    }

    /** As {@link #nextLong(long, long)}, on 32 bits. */
    @Override
    public final int nextInt(int origin, int bound) {
        requireRange(origin, bound);
        int width = bound - origin;
        if (Integer.bitCount(width) == 1) {
            return origin + (nextInt() & (width - 1));
        }
        while (true) {
            int bits = nextInt();
            int offset = width > 0 ? (bits >>> 1) % width : bits - origin;
            if (width > 0 ? (bits >>> 1) - offset <= Integer.MAX_VALUE - (width - 1) : bits >= origin && bits < bound) {
                return origin + offset;
            }
        }
    }

    @Override
    public final long nextLong(long bound) {
        return nextLong(0, bound);
    }

    /**
     * A range whose width is a power of two takes the low bits. Any other takes the remainder of the high 63, and draws again
     * if those fall in the last, incomplete multiple of the width. One too wide for that draws until a value lies within it.
     */
    @Override
    public final long nextLong(long origin, long bound) {
        requireRange(origin, bound);
        long width = bound - origin;
        if (Long.bitCount(width) == 1) {
            return origin + (nextLong() & (width - 1));
        }
        while (true) {
            long bits = nextLong();
            long offset = width > 0 ? (bits >>> 1) % width : bits - origin;
            if (width > 0 ? (bits >>> 1) - offset <= Long.MAX_VALUE - (width - 1) : bits >= origin && bits < bound) {
                return origin + offset;
            }
        }
    }

    @Override
    public final float nextFloat() {
        return (float) (nextLong() >>> (Long.SIZE - Float.PRECISION)) * 0x1p-24f;
    }

    @Override
    public final float nextFloat(float bound) {
        return nextFloat(0, bound);
    }

    /** As {@link #nextDouble(double, double)}. */
    @Override
    public final float nextFloat(float origin, float bound) {
        requireRange(origin, bound);
        float scale = Float.isFinite(bound - origin) ? 1 : 0.5f;
        float value = (scale * origin + nextFloat() * (scale * bound - scale * origin)) / scale;
        return value < bound ? value : Math.nextDown(bound);
    }

    @Override
    public final double nextDouble() {
        return (double) (nextLong() >>> (Long.SIZE - Double.PRECISION)) * 0x1p-53;
    }

    @Override
    public final double nextDouble(double bound) {
        return nextDouble(0, bound);
    }

    /** A range too wide for a double is taken at half its scale. Rounding could reach the bound, which is not in the range. */
    @Override
    public final double nextDouble(double origin, double bound) {
        requireRange(origin, bound);
        double value = Double.isFinite(bound - origin)
                ? origin + nextDouble() * (bound - origin)
                : 2 * (origin / 2 + nextDouble() * (bound / 2 - origin / 2));
        return value < bound ? value : Math.nextDown(bound);
    }

    @Override
    public final double nextGaussian() {
        return ModifiedZiggurat.normal(this);
    }

    @Override
    public final double nextGaussian(double mean, double deviation) {
        if (deviation < 0) {
            throw new IllegalArgumentException("a standard deviation is at least 0, but got " + deviation);
        }
        return mean + deviation * nextGaussian();
    }

    @Override
    public double nextExponential() {
        return ModifiedZiggurat.exponential(this);
    }

    @Override
    public final IntStream ints() {
        return IntStream.generate(this::nextInt);
    }

    @Override
    public final IntStream ints(long size) {
        return ints().limit(size);
    }

    @Override
    public final IntStream ints(int origin, int bound) {
        requireRange(origin, bound);
        return IntStream.generate(() -> nextInt(origin, bound));
    }

    @Override
    public final IntStream ints(long size, int origin, int bound) {
        return ints(origin, bound).limit(size);
    }

    @Override
    public final LongStream longs() {
        return LongStream.generate(this::nextLong);
    }

    @Override
    public final LongStream longs(long size) {
        return longs().limit(size);
    }

    @Override
    public final LongStream longs(long origin, long bound) {
        requireRange(origin, bound);
        return LongStream.generate(() -> nextLong(origin, bound));
    }

    @Override
    public final LongStream longs(long size, long origin, long bound) {
        return longs(origin, bound).limit(size);
    }

    @Override
    public final DoubleStream doubles() {
        return DoubleStream.generate(this::nextDouble);
    }

    @Override
    public final DoubleStream doubles(long size) {
        return doubles().limit(size);
    }

    @Override
    public final DoubleStream doubles(double origin, double bound) {
        requireRange(origin, bound);
        return DoubleStream.generate(() -> nextDouble(origin, bound));
    }

    @Override
    public final DoubleStream doubles(long size, double origin, double bound) {
        return doubles(origin, bound).limit(size);
    }

    /** Goualard's method (2022): the multiples, within the range, of the widest gap between two doubles in it. */
    @Override
    public final DoubleStream equiDoubles(double left, double right, boolean withLeft, boolean withRight) {
        double least = withLeft ? left : Math.nextUp(left);
        double most = withRight ? right : Math.nextDown(right);
        if (!(Double.isFinite(left) && Double.isFinite(right) && least <= most)) {
            throw emptyRange(left, right);
        }
        double gap = Math.ulp(Math.nextDown(Math.max(Math.abs(left), Math.abs(right))));
        double spacing = left == right ? Math.ulp(left) : gap;
        long first = -multiplesUpTo(-least, spacing);
        long count = multiplesUpTo(most, spacing) - first + 1;
        return DoubleStream.generate(() -> (double) (first + nextLong(count)) * spacing);
    }

    /** The greatest k for which k times the spacing is at most a limit. The quotient alone may underflow to 0. */
    private static long multiplesUpTo(double limit, double spacing) {
        long multiples = (long) Math.floor(limit / spacing);
        return multiples == 0 && limit < 0 ? -1 : multiples;
    }

    private static void requireRange(long origin, long bound) {
        if (origin >= bound) {
            throw emptyRange(origin, bound);
        }
    }

    private static void requireRange(double origin, double bound) {
        if (!(origin < bound && Double.isFinite(origin) && Double.isFinite(bound))) {
            throw emptyRange(origin, bound);
        }
    }

    private static IllegalArgumentException emptyRange(Object origin, Object bound) {
        return new IllegalArgumentException(
                "the range of a random number must be finite, with its bound above its origin, but is from " + origin
                        + " to " + bound);
    }
}

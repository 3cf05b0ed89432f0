package dev.nudge.models.queueing.time;

import dev.nudge.RandomStream;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A distribution of times.
 *
 * @param mean in the file's unit
 * @param least in the file's unit
 * @param spread the width of a continuous distribution, roughly; 0 for a discrete one
 * @param values the values of a discrete distribution
 */
public record Variate(
        ToDoubleFunction<RandomStream> source,
        double mean,
        double least,
        double spread,
        Supplier<DoubleStream> values) {
    /** With a mean and a spread of so many ticks, the errors of rounding up and down cancel. */
    private static final double FEWEST_MEAN_TICKS = 100;

    private static final double FEWEST_SPREAD_TICKS = 10;

    /** In the file's unit. Times of this length still fit in default ticks with room to add them up. */
    public static final double LONGEST = 1e12;

    /** A draw in ticks. */
    public long draw(RandomStream random, Tick tick) {
        return tick.positiveTicks(source.applyAsDouble(random));
    }

    public boolean isConstant() {
        return spread == 0 && values.get().allMatch(value -> value == least);
    }

    /** Whether rounding the draws to a tick leaves their mean within the tolerance. */
    boolean isServedBy(Tick tick) {
        double meanTicks = mean * tick.perUnit();
        if (meanTicks * Tick.TOLERANCE >= 1) {
            return true;
        }
        if (spread > 0) {
            return meanTicks >= FEWEST_MEAN_TICKS && spread * tick.perUnit() >= FEWEST_SPREAD_TICKS;
        }
        double bias = values.get()
                .map(value -> tick.positiveTicks(value) - value * tick.perUnit())
                .average()
                .orElseThrow();
        return Math.abs(bias) <= Tick.TOLERANCE * meanTicks;
    }

    Variate shifted(double shift) {
        return new Variate(
                random -> shift + source.applyAsDouble(random),
                shift + mean,
                shift + least,
                spread,
                () -> values.get().map(value -> shift + value));
    }

    /** The same times in another unit. */
    public Variate scaled(double factor) {
        return new Variate(
                random -> factor * source.applyAsDouble(random),
                factor * mean,
                factor * least,
                factor * spread,
                () -> values.get().map(value -> factor * value));
    }

    public static Variate constant(double time) {
        return new Variate(random -> time, time, time, 0, () -> DoubleStream.of(time));
    }

    static Variate continuous(ToDoubleFunction<RandomStream> source, double mean, double least, double spread) {
        return new Variate(source, mean, least, spread, () -> DoubleStream.of(mean));
    }

    public static Variate exponential(double mean) {
        return continuous(random -> random.exponential(mean), mean, 0, mean);
    }

    /** Equally likely values. */
    public static Variate empirical(IntToDoubleFunction value, int count) {
        Supplier<DoubleStream> values = () -> IntStream.range(0, count).mapToDouble(value);
        return new Variate(
                random -> value.applyAsDouble(random.nextInt(count)),
                values.get().average().orElseThrow(),
                values.get().min().orElseThrow(),
                0,
                values);
    }

    /**
     * Values with weights.
     *
     * @param totals the sum of the weights up to each value
     * @param interpolates whether a weight is spread evenly from the value before to its own; the values then rise
     */
    public static Variate histogram(double[] values, double[] totals, boolean interpolates) {
        double total = totals[totals.length - 1];
        double[] lows = new double[values.length];
        Arrays.setAll(lows, bin -> values[interpolates ? Math.max(0, bin - 1) : bin]);
        IntToDoubleFunction weight = bin -> totals[bin] - (bin == 0 ? 0 : totals[bin - 1]);
        int[] filled = IntStream.range(0, values.length)
                .filter(bin -> weight.applyAsDouble(bin) > 0)
                .toArray();
        double[] ends = IntStream.of(filled).mapToDouble(bin -> totals[bin]).toArray();
        double mean = IntStream.of(filled)
                .mapToDouble(bin -> weight.applyAsDouble(bin) / total * (lows[bin] + values[bin]) / 2)
                .sum();
        return new Variate(
                random -> {
                    double at = random.nextDouble() * total;
                    int found = Arrays.binarySearch(ends, at);
                    int bin = filled[found >= 0 ? found : -found - 1];
                    return values[bin] - (values[bin] - lows[bin]) * (totals[bin] - at) / weight.applyAsDouble(bin);
                },
                mean,
                IntStream.of(filled).mapToDouble(bin -> lows[bin]).min().orElseThrow(),
                interpolates ? values[values.length - 1] - values[0] : 0,
                () -> IntStream.of(filled).mapToDouble(bin -> values[bin]));
    }
}

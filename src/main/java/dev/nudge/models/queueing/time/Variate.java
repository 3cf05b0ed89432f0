package dev.nudge.models.queueing.time;

import dev.nudge.RandomStream;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * A distribution of times.
 *
 * @param mean in the file's unit
 * @param least in the file's unit
 * @param spread the width of a continuous distribution, roughly; 0 for a discrete one
 * @param values the equally likely values of a discrete distribution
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

    public static Variate constant(double time) {
        return new Variate(random -> time, time, time, 0, () -> DoubleStream.of(time));
    }

    static Variate continuous(ToDoubleFunction<RandomStream> source, double mean, double least, double spread) {
        return new Variate(source, mean, least, spread, () -> DoubleStream.of(mean));
    }

    public static Variate exponential(double mean) {
        return continuous(random -> random.exponential(mean), mean, 0, mean);
    }

    static Variate empirical(double[] values) {
        return new Variate(
                random -> values[random.nextInt(values.length)],
                Arrays.stream(values).average().orElseThrow(),
                Arrays.stream(values).min().orElseThrow(),
                0,
                () -> Arrays.stream(values));
    }
}

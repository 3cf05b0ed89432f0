package dev.nudge;

import java.util.random.RandomGenerator;

/**
 * One PE's random numbers, derived from the seed and the PE's name and index. Adding a PE changes no other stream.
 * Every method gives the same values on any JDK. To wait for a random time, draw it in the model's unit and convert it: {@code
 * pe.hold(pe.ticks(pe.random().exponential(0.4)))}.
 */
public interface RandomStream extends RandomGenerator {
    /** True with the given probability. */
    default boolean chance(double probability) {
        require(probability >= 0 && probability <= 1, "a probability lies between 0 and 1", probability);
        return nextDouble() < probability;
    }

    /** Uniform from {@code low} up to {@code high}. */
    default double uniform(double low, double high) {
        require(low <= high, "the upper end of a range is at least the lower", high);
        return low + (high - low) * nextDouble();
    }

    /** Exponential with the given mean. */
    default double exponential(double mean) {
        require(mean >= 0, "an exponential's mean is at least 0", mean);
        return mean * nextExponential();
    }

    /** Normal with the given mean and standard deviation. */
    default double normal(double mean, double deviation) {
        require(deviation >= 0, "a standard deviation is at least 0", deviation);
        return mean + deviation * nextGaussian();
    }

    /** Lognormal, where the mean and standard deviation are those of the values and not of their logarithms. */
    default double lognormal(double mean, double deviation) {
        require(mean > 0, "a lognormal's mean is above 0", mean);
        require(deviation >= 0, "a standard deviation is at least 0", deviation);
        double variance = StrictMath.log1p(deviation * deviation / (mean * mean));
        return mean * StrictMath.exp(Math.sqrt(variance) * nextGaussian() - variance / 2);
    }

    /** Pareto with the given least value and shape. The tail is heavier as the shape falls. */
    default double pareto(double least, double shape) {
        require(least > 0, "a Pareto's least value is above 0", least);
        require(shape > 0, "a Pareto's shape is above 0", shape);
        return least * StrictMath.exp(nextExponential() / shape);
    }

    /** Weibull with the given scale and shape. */
    default double weibull(double scale, double shape) {
        require(scale > 0, "a Weibull's scale is above 0", scale);
        require(shape > 0, "a Weibull's shape is above 0", shape);
        return scale * StrictMath.pow(nextExponential(), 1 / shape);
    }

    /** The sum of {@code stages} exponentials, with the given mean in all. */
    default double erlang(int stages, double mean) {
        require(stages > 0, "an Erlang has at least 1 stage", stages);
        double sum = 0;
        for (int stage = 0; stage < stages; stage++) {
            sum += exponential(mean / stages);
        }
        return sum;
    }

    /** The number of arrivals in a Poisson process with the given mean. It takes time in proportion to the mean. */
    default long poisson(double mean) {
        require(mean >= 0 && mean <= 1e9, "a Poisson's mean lies between 0 and 1e9", mean);
        long arrivals = 0;
        for (double time = nextExponential(); time < mean; time += nextExponential()) {
            arrivals++;
        }
        return arrivals;
    }

    private static void require(boolean holds, String rule, double value) {
        if (!holds) {
            throw new IllegalArgumentException(rule + ", but got " + value);
        }
    }
}

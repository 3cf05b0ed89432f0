package dev.nudge.sweep.outcome;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.hipparchus.distribution.continuous.TDistribution;

/** The mean of independent values and its 95% confidence interval. */
public record ConfidenceInterval(int count, double mean, double low, double high) {
    private static final double UPPER_TAIL = 0.975;
    private static final double ACCURACY = 1e-12;
    private static final Map<Integer, Double> T_BY_FREEDOM = new ConcurrentHashMap<>();

    /** Welford's method, in which equal values give exactly that value and no width. A NaN is no value, and is left out. */
    public static ConfidenceInterval of(List<Double> values) {
        int count = 0;
        double mean = 0;
        double squares = 0;
        for (double value : values) {
            if (Double.isNaN(value)) {
                continue;
            }
            double step = value - mean;
            mean += step / ++count;
            squares += step * (value - mean);
        }
        double half = count < 2 ? Double.NaN : t(count - 1) * Math.sqrt(squares / (count - 1) / count);
        return new ConfidenceInterval(count, count == 0 ? Double.NaN : mean, mean - half, mean + half);
    }

    /**
     * An interval that still covers 95% of the time when runs are added until it is narrow. Student's then covers as
     * little as 88%, for two reasons. Such a rule stops soonest when the spread is low by chance: the factor 1 + 3/n allows
     * for that. And a skewed result's spread is lowest when its mean is too low: the first term of the Cornish-Fisher
     * expansion of t (Johnson, 1978) allows for that, and is added on both sides.
     */
    public static ConfidenceInterval widened(List<Double> values) {
        ConfidenceInterval plain = of(values);
        if (!(plain.halfWidth() > 0)) {
            return plain;
        }
        double squares = 0;
        double cubes = 0;
        for (double value : values) {
            double deviation = Double.isNaN(value) ? 0 : (value - plain.mean) / plain.halfWidth();
            squares += deviation * deviation;
            cubes += deviation * deviation * deviation;
        }
        double skewnessOfMean = Math.abs(cubes) / (squares * Math.sqrt(squares));
        double t = t(plain.count - 1);
        double half = plain.halfWidth() * (1 + 3.0 / plain.count + skewnessOfMean * (2 * t * t + 1) / (6 * t));
        return new ConfidenceInterval(plain.count, plain.mean, plain.mean - half, plain.mean + half);
    }

    public double halfWidth() {
        return (high - low) / 2;
    }

    /** Whether several runs gave a value, and each of them was 0. */
    public boolean isAlwaysZero() {
        return low == 0 && high == 0;
    }

    private static double t(int freedom) {
        return T_BY_FREEDOM.computeIfAbsent(
                freedom, _ -> new TDistribution(freedom, ACCURACY).inverseCumulativeProbability(UPPER_TAIL));
    }
}

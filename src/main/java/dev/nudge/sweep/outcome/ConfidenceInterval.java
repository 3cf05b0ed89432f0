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

    /** Half its width as a share of the mean. An interval of no width has 0, even about a mean of 0. */
    public double relativeHalfWidth() {
        return high == low ? 0 : (high - low) / 2 / Math.abs(mean);
    }

    private static double t(int freedom) {
        return T_BY_FREEDOM.computeIfAbsent(
                freedom, _ -> new TDistribution(freedom, ACCURACY).inverseCumulativeProbability(UPPER_TAIL));
    }
}

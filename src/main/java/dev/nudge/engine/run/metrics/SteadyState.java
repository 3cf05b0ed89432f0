package dev.nudge.engine.run.metrics;

import dev.nudge.Measurement;
import dev.nudge.Metric;
import dev.nudge.engine.spec.MetricSpec;
import dev.nudge.engine.spec.TimeScale;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Looks in the time series of levels and histograms for signs that their means describe no steady state.
 *
 * <p>The periods after the warm-up are averaged in 20 batches, which are long enough to be nearly independent. A run has
 * not settled if the last 10 show a trend or a step. If they show neither, they stand for the steady state, and the
 * warm-up is too short if the first batches lie far from them. The limits are wide, because a model may have hundreds of
 * metrics, and a warning that chance often raises gets ignored.
 */
public final class SteadyState {
    private static final int BATCHES = 20;
    private static final int HALF = BATCHES / 2;

    /** In standard errors. */
    private static final double SIGNIFICANT = 6;

    /** As shares of the mean: the least drift over the second half, and the least bias from the start, worth a warning. */
    private static final double LEAST_DRIFT = 0.1;

    private static final double LEAST_BIAS = 0.01;

    private final List<String> drifting = new ArrayList<>();
    private final List<String> biased = new ArrayList<>();
    private long settlesAt;

    private SteadyState() {}

    /** At most one warning of each kind, for a run that was stopped at {@code end}. */
    public static List<String> warnings(
            List<MetricSpec> metrics, Map<String, Measurement> measured, long end, TimeScale scale) {
        SteadyState found = new SteadyState();
        for (MetricSpec metric : metrics) {
            if (metric.period() > 0 && metric.kind() != Metric.Kind.COUNTER) {
                found.examine(metric, Objects.requireNonNull(measured.get(metric.name())), end);
            }
        }
        List<String> warnings = new ArrayList<>();
        if (!found.drifting.isEmpty()) {
            warnings.add("the run has not settled: " + named(found.drifting)
                    + " still changed in its second half, so means over the whole run describe no steady state."
                    + " Look at its time series for an overload, or lengthen the warm-up and the run");
        }
        if (!found.biased.isEmpty()) {
            double units = (double) found.settlesAt / scale.ticksPerUnit();
            warnings.add("the warm-up is too short for steady-state means: " + named(found.biased)
                    + " settled only at about "
                    + new BigDecimal(units, new MathContext(3))
                            .stripTrailingZeros()
                            .toPlainString() + " "
                    + scale.unit());
        }
        return warnings;
    }

    private void examine(MetricSpec metric, Measurement measured, long end) {
        long first = Math.ceilDiv(metric.start(), measured.period());
        long periods = end / measured.period() - first;
        if (periods < BATCHES) {
            return;
        }
        IntUnaryOperator firstOf = batch -> (int) (first + periods * batch / BATCHES);
        double[] batches = IntStream.range(0, BATCHES)
                .mapToDouble(batch ->
                        mean(measured.series().subList(firstOf.applyAsInt(batch), firstOf.applyAsInt(batch + 1))))
                .toArray();
        // A batch without values is NaN, which makes every comparison below false.
        double[] late = Arrays.copyOfRange(batches, HALF, BATCHES);
        if (drifts(late)) {
            drifting.add(metric.name());
            return;
        }
        double steady = mean(late);
        double scatter = Math.sqrt(covariation(late, late) / (HALF - 1));
        int early = (int) Arrays.stream(batches, 0, HALF)
                .takeWhile(batch -> Math.abs(batch - steady) > SIGNIFICANT * scatter)
                .count();
        double bias =
                Arrays.stream(batches, 0, early).map(batch -> batch - steady).sum() / BATCHES;
        if (Math.abs(bias) > LEAST_BIAS * Math.abs(steady)) {
            biased.add(metric.name());
            settlesAt = Math.max(settlesAt, firstOf.applyAsInt(early) * measured.period());
        }
    }

    /** Whether the values follow a straight line, or a step with at least two of them on each side. */
    private static boolean drifts(double[] values) {
        double[] line =
                IntStream.range(0, HALF).mapToDouble(i -> i / (HALF - 1.0)).toArray();
        return follows(values, line)
                || IntStream.rangeClosed(2, HALF - 2)
                        .mapToObj(step -> IntStream.range(0, HALF)
                                .mapToDouble(i -> i < step ? 0 : 1)
                                .toArray())
                        .anyMatch(shape -> follows(values, shape));
    }

    /** Fits a shape that goes from 0 to 1 by least squares, and tests the fitted change with Student's t. */
    private static boolean follows(double[] values, double[] shape) {
        double change = covariation(values, shape) / covariation(shape, shape);
        double explained = change * covariation(values, shape);
        double residual = (covariation(values, values) - explained) / (values.length - 2);
        return explained > SIGNIFICANT * SIGNIFICANT * residual
                && Math.abs(change) > LEAST_DRIFT * Math.abs(mean(values));
    }

    private static double covariation(double[] xs, double[] ys) {
        double meanX = mean(xs);
        double meanY = mean(ys);
        return IntStream.range(0, xs.length)
                .mapToDouble(i -> (xs[i] - meanX) * (ys[i] - meanY))
                .sum();
    }

    private static double mean(double[] values) {
        return Arrays.stream(values).average().orElseThrow();
    }

    private static double mean(List<Measurement> periods) {
        double sum = 0;
        double weights = 0;
        for (Measurement period : periods) {
            double weight = period.kind() == Metric.Kind.LEVEL ? 1 : (double) period.count();
            sum += weight == 0 ? 0 : weight * period.mean();
            weights += weight;
        }
        return sum / weights;
    }

    private static String named(List<String> metrics) {
        return "\"" + metrics.getFirst() + "\"" + (metrics.size() > 1 ? " and " + (metrics.size() - 1) + " more" : "");
    }
}

package dev.nudge.tools.report;

import dev.nudge.engine.run.metrics.Extremes;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;

/** Latency by percentile, on the axis that gives each further nine the same width. */
final class Percentiles {
    static final int MOST_CURVES = 8;

    private static final int NINES = 5;
    private static final int STEPS_PER_NINE = 12;

    private Percentiles() {}

    /** The curve stops where the histogram has too few values to say more. */
    static Page.Curve curve(String name, Histogram histogram, Extremes extremes, double scale) {
        return new Page.Curve(
                name,
                nines().takeWhile(x -> Math.pow(10, x) <= histogram.getTotalCount())
                        .mapToObj(x -> extremes.percentile(histogram, 100 - 100 / Math.pow(10, x)) / scale)
                        .toList());
    }

    static Page.Chart chart(String title, String unit, List<Page.Curve> curves) {
        int longest =
                curves.stream().mapToInt(curve -> curve.values().size()).max().orElse(0);
        return new Page.Chart(
                title, "percentile", unit, nines().limit(longest).boxed().toList(), List.of("nines"), curves);
    }

    private static DoubleStream nines() {
        return IntStream.rangeClosed(0, NINES * STEPS_PER_NINE).mapToDouble(step -> (double) step / STEPS_PER_NINE);
    }
}

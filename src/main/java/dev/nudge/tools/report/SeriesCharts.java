package dev.nudge.tools.report;

import dev.nudge.Measurement;
import dev.nudge.Metric;
import dev.nudge.Result;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Charts of the sampled metrics over time. */
final class SeriesCharts {
    private final Result run;

    /** What the metrics on one chart have in common. */
    private record Family(String title, Metric.Kind kind, boolean inTicks, long period) {}

    private SeriesCharts(Result run) {
        this.run = run;
    }

    /** Levels and counters that measure the same thing share a chart. Each histogram has its own, of percentiles. */
    static List<Page.Chart> of(Result run) {
        Map<String, Long> measures = run.metrics().keySet().stream()
                .filter(name -> run.metric(name).period() > 0)
                .collect(Collectors.groupingBy(SeriesCharts::measureOf, Collectors.counting()));
        Map<Family, List<String>> families = new LinkedHashMap<>();
        run.metrics().forEach((name, metric) -> {
            if (metric.period() > 0) {
                families.computeIfAbsent(
                                new Family(
                                        title(name, metric, measures),
                                        metric.kind(),
                                        metric.inTicks(),
                                        metric.period()),
                                _ -> new ArrayList<>())
                        .add(name);
            }
        });
        SeriesCharts charts = new SeriesCharts(run);
        // What is measured in many places says more of the whole model than one part's percentiles do.
        return families.entrySet().stream()
                .sorted(Comparator.comparing(family -> family.getKey().kind() == Metric.Kind.HISTOGRAM
                        && family.getKey().title().contains(".")))
                .flatMap(family -> charts.chartsOf(family.getKey(), family.getValue()))
                .toList();
    }

    /** A counter that nothing else measures goes with the others of its place, as {@code db.lost} with {@code db.reneged}. */
    private static String title(String name, Measurement metric, Map<String, Long> measures) {
        String measure = measureOf(name);
        return switch (metric.kind()) {
            case HISTOGRAM -> name;
            case LEVEL -> measure;
            case COUNTER ->
                measure.isEmpty() || measures.getOrDefault(measure, 0L) > 1
                        ? measure
                        : name.substring(0, name.lastIndexOf('.'));
        };
    }

    /** What follows the last dot, as {@code busy} in {@code db.busy}. */
    private static String measureOf(String name) {
        return name.contains(".") ? name.substring(name.lastIndexOf('.') + 1) : "";
    }

    private Stream<Page.Chart> chartsOf(Family family, List<String> names) {
        Measurement first = run.metric(names.getFirst());
        List<Page.Curve> curves = family.kind() == Metric.Kind.HISTOGRAM
                ? IntStream.of(50, 90, 99)
                        .mapToObj(rank -> percentiles(first, rank))
                        .toList()
                : names.stream()
                        .sorted(Comparator.comparingDouble(
                                name -> names.size() > Percentiles.MOST_CURVES ? -peak(name) : 0))
                        .map(name -> new Page.Curve(name, values(run.metric(name))))
                        .toList();
        String unit = family.inTicks() ? run.unit() : "";
        String y = switch (family.kind()) {
            case HISTOGRAM -> unit;
            case LEVEL -> ("mean level " + unit).strip();
            case COUNTER -> (unit + " per " + (run.unit().equals("ticks") ? "tick" : run.unit())).strip();
        };
        List<Double> middles = IntStream.range(0, first.series().size())
                .mapToObj(i -> ((double) i * family.period() + length(first, i) / 2) / run.ticksPerUnit())
                .toList();
        return IntStream.iterate(0, from -> from < curves.size(), from -> from + Percentiles.MOST_CURVES)
                .mapToObj(from -> curves.subList(from, Math.min(curves.size(), from + Percentiles.MOST_CURVES)))
                .map(some -> new Page.Chart(
                        family.title().isEmpty()
                                ? some.stream().map(Page.Curve::name).collect(Collectors.joining(", "))
                                : family.title(),
                        "time (" + run.unit() + ")",
                        y,
                        middles,
                        List.of(),
                        some));
    }

    private Page.Curve percentiles(Measurement metric, int rank) {
        return new Page.Curve(
                "p" + rank,
                metric.series().stream()
                        .map(period -> period.count() == 0 ? Double.NaN : period.percentile(rank) / scale(metric))
                        .toList());
    }

    /** A level's means, or a counter's rates in each unit of time. */
    private List<Double> values(Measurement metric) {
        return IntStream.range(0, metric.series().size())
                .mapToObj(i -> {
                    Measurement period = metric.series().get(i);
                    double value = metric.kind() == Metric.Kind.LEVEL
                            ? period.mean()
                            : period.total() / (length(metric, i) / run.ticksPerUnit());
                    return value / scale(metric);
                })
                .toList();
    }

    private double peak(String name) {
        return Collections.max(values(run.metric(name)));
    }

    /** In ticks. The last period may be short. */
    private double length(Measurement metric, int index) {
        return (double) Math.min(metric.period(), run.measuredUntil() - index * metric.period());
    }

    private double scale(Measurement metric) {
        return metric.inTicks() ? (double) run.ticksPerUnit() : 1;
    }
}

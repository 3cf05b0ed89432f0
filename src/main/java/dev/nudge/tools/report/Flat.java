package dev.nudge.tools.report;

import dev.nudge.Metric;
import dev.nudge.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Results as rows of a table, for the page and for the terminal alike. */
public final class Flat {
    public static final List<String> METRIC_COLUMNS =
            List.of("metric", "count", "mean", "total", "p50", "p99", "p99.9", "max");

    /** Stands for a statistic of nothing. */
    public static final String NO_VALUE = "no value";

    private static final int LONGEST_LIST = 12;

    private Flat() {}

    /** A name and a value for each leaf, with nested names joined by dots and long lists cut short. */
    public static List<List<Object>> rows(Map<?, ?> values) {
        List<List<Object>> rows = new ArrayList<>();
        values.forEach((name, value) -> {
            if (value instanceof Map<?, ?> members) {
                rows(members).forEach(row -> rows.add(List.of(name + "." + row.getFirst(), row.getLast())));
            } else if (value instanceof List<?> list) {
                String some = list.stream()
                        .limit(LONGEST_LIST)
                        .map(element -> shown(element).toString())
                        .collect(Collectors.joining(" "));
                rows.add(List.of(name, list.size() > LONGEST_LIST ? some + " ... (" + list.size() + " in all)" : some));
            } else {
                rows.add(List.of(name, shown(value)));
            }
        });
        return rows;
    }

    /** A row of {@link #METRIC_COLUMNS} for each metric, with times in the model's unit. */
    public static List<List<Object>> metrics(Result result) {
        List<List<Object>> rows = new ArrayList<>();
        result.metrics().forEach((name, metric) -> {
            long scale = metric.inTicks() ? result.ticksPerUnit() : 1;
            LongFunction<Object> scaled = value -> scale == 1 ? (Object) value : (Object) ((double) value / scale);
            boolean histogram = metric.kind() == Metric.Kind.HISTOGRAM && metric.count() > 0;
            List<Object> row = new ArrayList<>(List.of(
                    metric.inTicks() ? name + " (" + result.unit() + ")" : name,
                    metric.count(),
                    shown(metric.mean() / scale),
                    metric.kind() == Metric.Kind.COUNTER ? scaled.apply(metric.total()) : ""));
            DoubleStream.of(50, 99, 99.9, 100)
                    .forEach(rank -> row.add(histogram ? scaled.apply(metric.percentile(rank)) : ""));
            rows.add(row);
        });
        return rows;
    }

    private static Object shown(Object value) {
        return value instanceof Double real && real.isNaN() ? NO_VALUE : value;
    }
}

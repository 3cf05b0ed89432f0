package dev.nudge.sweep.outcome;

import dev.nudge.Measurement;
import dev.nudge.Metric;
import dev.nudge.Result;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A result flattened to named single values, each of which becomes a column of the runs and the summary. */
public final class RunValues {
    public static final String METRICS = "metrics.";

    /** At three columns an element, a longer list would not leave much of a spreadsheet's 16,384. */
    private static final int LONGEST_LIST = 1024;

    private static final Set<String> TAKEN = Set.of("replication", "seed", "status", "digest", "error");

    private final Map<String, Object> values = new LinkedHashMap<>();

    private RunValues() {}

    public static Map<String, Object> of(Result result) {
        RunValues flat = new RunValues();
        flat.values.put("events", result.events());
        flat.values.put("endTime", result.endTime());
        result.outputs().forEach(flat::addOutput);
        result.metrics().forEach((name, metric) -> flat.values.put((METRICS + name).intern(), of(metric, result)));
        return Collections.unmodifiableMap(flat.values);
    }

    private static Object of(Measurement metric, Result result) {
        if (metric.kind() == Metric.Kind.COUNTER) {
            return scaled(metric.total(), metric.inTicks() ? result.ticksPerUnit() : 1);
        }
        return metric.inTicks() ? metric.mean() / result.ticksPerUnit() : metric.mean();
    }

    /** Stays a whole number, and so exact, if there is nothing to divide by. */
    public static Number scaled(long value, long scale) {
        if (scale == 1) {
            return value;
        }
        return (double) value / scale;
    }

    private void addOutput(String name, Object value) {
        switch (value) {
            case Map<?, ?> members -> members.forEach((key, member) -> addOutput(name + "." + key, member));
            case List<?> elements when elements.size() > LONGEST_LIST -> addSummaryOf(name, elements);
            case List<?> elements -> {
                for (int i = 0; i < elements.size(); i++) {
                    addOutput(name + "[" + i + "]", elements.get(i));
                }
            }
            default -> values.put(unclaimed(name).intern(), value);
        }
    }

    private void addSummaryOf(String name, List<?> elements) {
        addOutput(name + ".size", (long) elements.size());
        if (elements.stream().allMatch(Number.class::isInstance)) {
            DoubleSummaryStatistics all = elements.stream()
                    .mapToDouble(element -> ((Number) element).doubleValue())
                    .filter(element -> !Double.isNaN(element))
                    .summaryStatistics();
            boolean any = all.getCount() > 0;
            addOutput(name + ".min", any ? all.getMin() : Double.NaN);
            addOutput(name + ".average", any ? all.getAverage() : Double.NaN);
            addOutput(name + ".max", any ? all.getMax() : Double.NaN);
        }
    }

    private String unclaimed(String name) {
        boolean claimed = TAKEN.contains(name) || name.startsWith(METRICS) || values.containsKey(name);
        return claimed ? unclaimed("outputs." + name) : name;
    }
}

package dev.nudge.sweep;

import dev.nudge.Sweep;
import dev.nudge.text.Suggestions;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.HdrHistogram.Histogram;

/** The statistics of one point. They take the runs in the order of replication, so their bits never vary. */
public final class PointSummary implements Sweep.Point {
    private final Map<String, String> parameters;
    private final List<Outcome> outcomes;
    private final Map<String, Sweep.Estimate> estimates = new LinkedHashMap<>();

    PointSummary(Map<String, String> parameters, List<Outcome> outcomes) {
        this.parameters = parameters;
        this.outcomes = outcomes;
        Map<String, List<Double>> samples = new LinkedHashMap<>();
        for (Outcome outcome : outcomes) {
            outcome.values().forEach((name, value) -> {
                if (!(value instanceof String)) {
                    samples.computeIfAbsent(name, _ -> new ArrayList<>()).add(number(value));
                }
            });
        }
        samples.forEach((name, values) -> estimates.put(name, Interval.of(values)));
    }

    @Override
    public Map<String, String> parameters() {
        return parameters;
    }

    @Override
    public List<Sweep.Run> runs() {
        return Collections.unmodifiableList(outcomes);
    }

    @Override
    public Map<String, Sweep.Estimate> estimates() {
        return Collections.unmodifiableMap(estimates);
    }

    @Override
    public Sweep.Estimate estimate(String name) {
        Sweep.Estimate estimate = estimates.get(name);
        if (estimate == null) {
            throw absent("estimate", name, estimates.keySet());
        }
        return estimate;
    }

    /** Merges anew at each call, so that a large sweep never holds every point's histograms unpacked. */
    @Override
    public Histogram histogram(String metric) {
        List<Distribution> parts = parts(metric);
        Histogram merged = new Histogram(parts.getFirst().decode().getNumberOfSignificantValueDigits());
        parts.forEach(part -> merged.add(part.decode()));
        return merged;
    }

    public List<String> histogramNames() {
        return outcomes.stream()
                .flatMap(outcome -> outcome.distributions().keySet().stream())
                .distinct()
                .toList();
    }

    /** What to divide a histogram's recorded values by. */
    public long scale(String metric) {
        return parts(metric).getFirst().scale();
    }

    /** Whether a histogram's values are times. */
    public boolean inTicks(String metric) {
        return !parts(metric).getFirst().unit().isEmpty();
    }

    /** The unit of the histograms that hold times, once they are scaled; empty if none does. */
    public String unit() {
        return outcomes.stream()
                .flatMap(outcome -> outcome.distributions().values().stream())
                .map(Distribution::unit)
                .filter(unit -> !unit.isEmpty())
                .findFirst()
                .orElse("");
    }

    /** The number of runs that gave no result. */
    public int failed() {
        return (int) outcomes.stream().filter(run -> run.failure().isPresent()).count();
    }

    List<Outcome> outcomes() {
        return outcomes;
    }

    @Override
    public String toString() {
        return parameters + ": " + estimates;
    }

    private List<Distribution> parts(String metric) {
        List<Distribution> parts = outcomes.stream()
                .map(outcome -> outcome.distributions().get(metric))
                .filter(Objects::nonNull)
                .toList();
        if (parts.isEmpty()) {
            throw absent("histogram", metric, histogramNames());
        }
        return parts;
    }

    private IllegalArgumentException absent(String kind, String name, Collection<String> known) {
        String why = !outcomes.isEmpty() && failed() == outcomes.size()
                ? "; every run there failed: " + outcomes.getFirst().error()
                : Suggestions.hint(name, known);
        return new IllegalArgumentException("there is no " + kind + " \"" + name + "\" at " + parameters + why);
    }

    /** A boolean's mean is the share of runs in which it is true. */
    private static double number(Object value) {
        return value instanceof Boolean flag ? (flag ? 1 : 0) : ((Number) value).doubleValue();
    }
}

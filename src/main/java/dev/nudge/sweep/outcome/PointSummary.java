package dev.nudge.sweep.outcome;

import dev.nudge.engine.run.metrics.Extremes;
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
public final class PointSummary {
    private final Map<String, String> parameters;
    private final List<Outcome> outcomes;
    private final Map<String, ConfidenceInterval> estimates = new LinkedHashMap<>();

    public PointSummary(Map<String, String> parameters, List<Outcome> outcomes) {
        this.parameters = parameters;
        this.outcomes = outcomes;
        Map<String, List<Double>> samples = new LinkedHashMap<>();
        for (Outcome outcome : outcomes) {
            outcome.values().forEach((name, value) -> {
                if (!(value instanceof String)) {
                    samples.computeIfAbsent(name, _ -> new ArrayList<>()).add(outcome.numberOf(name));
                }
            });
        }
        samples.forEach((name, values) -> estimates.put(name, ConfidenceInterval.of(values)));
    }

    public Map<String, String> parameters() {
        return parameters;
    }

    public List<Outcome> runs() {
        return Collections.unmodifiableList(outcomes);
    }

    public Map<String, ConfidenceInterval> estimates() {
        return Collections.unmodifiableMap(estimates);
    }

    public ConfidenceInterval estimate(String name) {
        ConfidenceInterval estimate = estimates.get(name);
        if (estimate == null) {
            throw absent("estimate", name, estimates.keySet());
        }
        return estimate;
    }

    /** Merges anew at each call, so that a large sweep never holds every point's histograms unpacked. */
    public Histogram histogram(String metric) {
        List<StoredHistogram> parts = parts(metric);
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
                .map(StoredHistogram::unit)
                .filter(unit -> !unit.isEmpty())
                .findFirst()
                .orElse("");
    }

    /** The number of runs that gave no result. */
    public int failed() {
        return (int) outcomes.stream().filter(run -> run.failure().isPresent()).count();
    }

    /** The number of runs that gave a result. */
    public int succeeded() {
        return outcomes.size() - failed();
    }

    /** The names of the estimates for which some run that succeeded had no value. */
    public List<String> incomplete() {
        int succeeded = succeeded();
        return estimates.entrySet().stream()
                .filter(estimate -> estimate.getValue().count() < succeeded)
                .map(Map.Entry::getKey)
                .toList();
    }

    /** The extremes of a merged histogram: exact, unless a run was saved without them. */
    public Extremes extremes(String metric) {
        return outcomes.stream().anyMatch(Outcome::ofFirstRelease)
                ? Extremes.ofBuckets(histogram(metric))
                : parts(metric).stream().map(StoredHistogram::extremes).reduce(Extremes.NONE, Extremes::merge);
    }

    @Override
    public String toString() {
        return parameters + ": " + estimates;
    }

    private List<StoredHistogram> parts(String metric) {
        List<StoredHistogram> parts = outcomes.stream()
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
}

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
import java.util.Optional;
import java.util.stream.Collectors;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** The statistics of one point. They take the runs in the order of replication, so their bits never vary. */
public final class PointSummary {
    private static final int MOST_KINDS = 10;

    private final Map<String, String> parameters;
    private final List<Outcome> outcomes;
    private final Map<String, ConfidenceInterval> estimates = new LinkedHashMap<>();

    /** {@code target} names the result whose precision decided the number of runs, if one did. */
    public PointSummary(Map<String, String> parameters, List<Outcome> outcomes, @Nullable String target) {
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
        if (target != null
                && outcomes.stream().anyMatch(run -> run.numberNames().contains(target))) {
            estimates.put(target, estimateOfTarget(outcomes, target));
        }
    }

    /**
     * The estimate of a result for which runs are added until its interval is narrow. Runs that failed or had no value
     * are left out. A maximum only grows with the runs, so its estimate is the mean of each run's own.
     */
    public static ConfidenceInterval estimateOfTarget(List<Outcome> runs, String name) {
        return percentileNamed(runs, name)
                .filter(percentile -> percentile.level().rank() < 100)
                .map(percentile -> PooledPercentile.of(
                        histograms(runs, percentile.metric()),
                        percentile.level().rank()))
                .orElseGet(() -> ConfidenceInterval.widened(
                        runs.stream().map(run -> run.numberOf(name)).toList()));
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
        if (estimate == null && percentileNamed(outcomes, name).isEmpty()) {
            throw absent("estimate", name, estimates.keySet());
        }
        return estimate != null ? estimate : estimateOfTarget(outcomes, name);
    }

    /** The number of runs that gave a result, but were saved without their warnings. */
    public int withUnknownWarnings() {
        return (int) outcomes.stream()
                .filter(run -> run.failure().isEmpty() && !run.keptWarnings())
                .count();
    }

    /** Its parameters as {@code a=1, b=2}. */
    public String label() {
        return labelWithout("");
    }

    public String labelWithout(String name) {
        return parameters.entrySet().stream()
                .filter(parameter -> !parameter.getKey().equals(name))
                .map(parameter -> parameter.getKey() + "=" + parameter.getValue())
                .collect(Collectors.joining(", "));
    }

    /** A sentence for each kind of warning that its runs gave, and one for the runs whose warnings are unknown. */
    public List<String> warnings() {
        List<Warnings.Group> groups = Warnings.among(outcomes);
        List<String> sentences = new ArrayList<>();
        groups.stream().limit(MOST_KINDS).forEach(group -> sentences.add(group.text()));
        if (groups.size() > MOST_KINDS) {
            sentences.add((groups.size() - MOST_KINDS) + " more kinds of warning arose; each run lists its own");
        }
        if (withUnknownWarnings() > 0) {
            sentences.add("unknown for " + withUnknownWarnings() + " of " + succeeded()
                    + " runs, which were saved by an earlier Nudge that kept no warnings");
        }
        return sentences;
    }

    /** Merges anew at each call, so that a large sweep never holds every point's histograms unpacked. */
    public Histogram histogram(String metric) {
        return StoredHistogram.merge(parts(metric));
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

    private static Optional<Outcome.Percentile> percentileNamed(List<Outcome> runs, String name) {
        return runs.stream().flatMap(run -> run.percentileNamed(name).stream()).findFirst();
    }

    private static List<StoredHistogram> histograms(List<Outcome> runs, String metric) {
        return runs.stream()
                .map(run -> run.distributions().get(metric))
                .filter(Objects::nonNull)
                .toList();
    }

    private List<StoredHistogram> parts(String metric) {
        List<StoredHistogram> parts = histograms(outcomes, metric);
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

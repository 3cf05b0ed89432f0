package dev.nudge.sweep.outcome;

import dev.nudge.store.FirstRelease;
import dev.nudge.store.Formats;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a sweep keeps of one run.
 *
 * @param point a value for each varied parameter
 * @param error empty unless it failed
 * @param distributions the histogram metrics by name
 * @param ofFirstRelease whether it was saved by the release whose faults {@link FirstRelease} describes
 */
public record Outcome(
        List<String> point,
        int replication,
        long seed,
        Status status,
        String error,
        long digest,
        Map<String, Object> values,
        Map<String, StoredHistogram> distributions,
        Timing timing,
        boolean ofFirstRelease) {

    /** How a run ended. */
    public enum Status {
        OK,
        /** The model threw, or refused the point's parameters. */
        FAILED,
        DEADLOCK,
        /** The machine is the cause, as when memory runs out, so another attempt may do better. */
        ABORTED;

        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * The part that differs from one attempt to the next.
     *
     * @param seconds all that the run took, building the model included
     */
    public record Timing(double seconds, double wallSeconds, int workers, String protocol) {}

    public Optional<String> failure() {
        return status == Status.OK ? Optional.empty() : Optional.of(error);
    }

    /** The names that {@link #numberOf} knows: its values but for texts, and the percentiles of its histograms. */
    public List<String> numberNames() {
        return Stream.concat(
                        values.keySet().stream().filter(name -> !(values.get(name) instanceof String)),
                        distributions.keySet().stream()
                                .flatMap(metric -> Formats.PERCENTILES.stream().map(each -> nameOf(metric, each))))
                .toList();
    }

    /** A column of {@code runs.csv} as a number, or NaN if it has none. A boolean is 0 or 1, so its mean is a share of runs. */
    public double numberOf(String name) {
        return switch (values.get(name)) {
            case Number number -> number.doubleValue();
            case Boolean flag -> flag ? 1 : 0;
            case null, default -> percentileNamed(name);
        };
    }

    /** Whether running it again would give the same. */
    public boolean settled() {
        return status != Status.ABORTED && !suspect();
    }

    /** Whether an earlier release saved it and may have got it wrong, or refused what is now accepted. */
    public boolean suspect() {
        return ofFirstRelease
                && (status == Status.FAILED
                        || mayHoldMeanOfNothing()
                        || distributions.values().stream().anyMatch(StoredHistogram::isSuspect));
    }

    /** The ticks in the model's unit, if a histogram of times shows it. */
    public Optional<Long> ticksPerUnit() {
        return distributions.values().stream()
                .filter(histogram -> !histogram.unit().isEmpty())
                .map(StoredHistogram::scale)
                .findFirst();
    }

    /** A metric that measured nothing was stored as 0, and so was its mean in any output. */
    private boolean mayHoldMeanOfNothing() {
        return values.containsValue(0.0)
                && values.entrySet().stream()
                        .anyMatch(value -> value.getKey().startsWith(RunValues.METRICS)
                                && value.getValue() instanceof Number number
                                && number.doubleValue() == 0);
    }

    private double percentileNamed(String name) {
        for (Map.Entry<String, StoredHistogram> metric : distributions.entrySet()) {
            for (Formats.Percentile each : Formats.PERCENTILES) {
                if (name.equals(nameOf(metric.getKey(), each))) {
                    return metric.getValue().percentile(each.rank());
                }
            }
        }
        return Double.NaN;
    }

    private static String nameOf(String metric, Formats.Percentile percentile) {
        return RunValues.METRICS + metric + "." + percentile.key();
    }
}

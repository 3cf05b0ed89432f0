package dev.nudge.sweep.outcome;

import dev.nudge.store.FirstRelease;
import dev.nudge.store.Formats;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a sweep keeps of one run.
 *
 * @param point a value for each varied parameter
 * @param error empty unless it failed
 * @param distributions the histogram metrics by name
 * @param warnings the run's own; empty also if its revision kept none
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
        List<String> warnings,
        Revision revision) {

    /** What the release that saved a run kept of it, from the oldest to the newest. */
    public enum Revision {
        /** That of the release whose faults {@link FirstRelease} describes. */
        FIRST,
        WITH_EXTREMES,
        WITH_WARNINGS
    }

    /** A percentile of one of a run's histograms. */
    public record Percentile(String metric, Formats.Percentile level) {
        /** Its column in {@code runs.csv}. */
        public String name() {
            return RunValues.METRICS + metric + "." + level.key();
        }
    }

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

    public boolean ofFirstRelease() {
        return revision == Revision.FIRST;
    }

    /** Whether the release that saved it kept warnings, so that having none means that there were none. */
    public boolean keptWarnings() {
        return revision == Revision.WITH_WARNINGS;
    }

    /** Its warnings, or a sentence that says that they are unknown. */
    public List<String> warningsToShow() {
        return keptWarnings() || status != Status.OK ? warnings : List.of(Warnings.UNKNOWN);
    }

    public Optional<String> failure() {
        return status == Status.OK ? Optional.empty() : Optional.of(error);
    }

    /** The names that {@link #numberOf} knows: its values but for texts, and the percentiles of its histograms. */
    public List<String> numberNames() {
        return Stream.concat(
                        values.keySet().stream().filter(name -> !(values.get(name) instanceof String)),
                        percentiles().map(Percentile::name))
                .toList();
    }

    /** A column of {@code runs.csv} as a number, or NaN if it has none. A boolean is 0 or 1, so its mean is a share of runs. */
    public double numberOf(String name) {
        return switch (values.get(name)) {
            case Number number -> number.doubleValue();
            case Boolean flag -> flag ? 1 : 0;
            case null, default -> percentileNamed(name).map(this::valueOf).orElse(Double.NaN);
        };
    }

    /** Whether running it again would give the same. */
    public boolean settled() {
        return status != Status.ABORTED && !suspect();
    }

    /** Whether an earlier release saved it and may have got it wrong, or refused what is now accepted. */
    public boolean suspect() {
        return ofFirstRelease()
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

    public Stream<Percentile> percentiles() {
        return distributions.keySet().stream()
                .flatMap(metric -> Formats.PERCENTILES.stream().map(level -> new Percentile(metric, level)));
    }

    Optional<Percentile> percentileNamed(String name) {
        return values.containsKey(name)
                ? Optional.empty()
                : percentiles().filter(each -> each.name().equals(name)).findFirst();
    }

    private double valueOf(Percentile percentile) {
        return Objects.requireNonNull(distributions.get(percentile.metric()))
                .percentile(percentile.level().rank());
    }
}

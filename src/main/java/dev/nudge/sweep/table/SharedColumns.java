package dev.nudge.sweep.table;

import dev.nudge.engine.run.metrics.Extremes;
import dev.nudge.store.Csv;
import dev.nudge.store.Formats;
import dev.nudge.sweep.outcome.Outcome;
import dev.nudge.sweep.outcome.RunValues;
import dev.nudge.sweep.outcome.Warnings;
import java.util.List;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** The columns that {@code runs.csv} and {@code summary.csv} both have. */
final class SharedColumns {
    private static final String WARNINGS = "warnings";

    /** The first release stored no exact extremes, and a column must mean the same in every row. */
    private final boolean exactExtremes;

    /** {@code endTime} is in ticks, so rows with different ticks need to say theirs. */
    private final boolean ticksDiffer;

    private final boolean anyWarning;

    SharedColumns(List<Outcome> runs) {
        anyWarning = runs.stream().anyMatch(run -> !run.warnings().isEmpty());
        exactExtremes = runs.stream().noneMatch(Outcome::ofFirstRelease);
        ticksDiffer = ticksPerUnit(runs).distinct().count() > 1;
    }

    void addPercentiles(Csv.Row row, String metric, Histogram histogram, Extremes extremes, long scale) {
        String prefix = RunValues.METRICS + metric + ".";
        Extremes bounds = exactExtremes ? extremes : Extremes.ofBuckets(histogram);
        row.put((prefix + "count").intern(), histogram.getTotalCount());
        for (Formats.Percentile percentile : Formats.PERCENTILES) {
            Object value = histogram.getTotalCount() == 0
                    ? ""
                    : RunValues.scaled(bounds.percentile(histogram, percentile.rank()), scale);
            row.put((prefix + percentile.key()).intern(), value);
        }
    }

    void addTicksPerUnit(Csv.Row row, List<Outcome> runs) {
        if (ticksDiffer) {
            ticksPerUnit(runs).findFirst().ifPresent(ticks -> row.put("ticksPerUnit", ticks));
        }
    }

    /** The column is there only if some run gave a warning. */
    void addWarnings(Csv.Row row, List<String> warnings) {
        if (anyWarning) {
            row.put(
                    WARNINGS,
                    String.join(" | ", warnings.stream().map(Warnings::oneLine).toList()));
        }
    }

    void moveWarningsToEnd(Csv csv) {
        if (anyWarning) {
            csv.moveToEnd(WARNINGS);
        }
    }

    private static Stream<Long> ticksPerUnit(List<Outcome> runs) {
        return runs.stream().flatMap(run -> run.ticksPerUnit().stream());
    }
}

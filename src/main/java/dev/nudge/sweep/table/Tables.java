package dev.nudge.sweep.table;

import dev.nudge.store.Staging;
import dev.nudge.sweep.outcome.Outcome;
import dev.nudge.sweep.outcome.PointSummary;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Writes a sweep's CSV files. Only the timings hold anything that could differ between two attempts. */
public final class Tables {
    private static final String RUNS = "runs.csv";
    private static final String SUMMARY = "summary.csv";
    private static final String TIMINGS = "timings.csv";

    public static final List<String> FILES = List.of(RUNS, SUMMARY, TIMINGS);

    private Tables() {}

    /** Writes all of them or none. {@code varied} names the varied parameters, and {@code more} gives further cells for a point's summary. */
    public static void write(
            List<String> varied,
            List<PointSummary> points,
            Function<PointSummary, Map<String, Object>> more,
            Path folder) {
        List<Outcome> runs =
                points.stream().flatMap(point -> point.runs().stream()).toList();
        SharedColumns shared = new SharedColumns(runs);
        try (Staging staging = new Staging()) {
            staging.add(folder.resolve(TIMINGS), TimingsCsvColumns.of(varied, runs)::writeTo);
            staging.add(folder.resolve(RUNS), RunsCsvColumns.of(varied, runs, shared)::writeTo);
            staging.add(folder.resolve(SUMMARY), SummaryCsvColumns.of(varied, points, shared, more)::writeTo);
            staging.commit();
        }
    }
}

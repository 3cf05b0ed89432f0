package dev.nudge.sweep;

import dev.nudge.store.Formats;
import dev.nudge.store.Staging;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.HdrHistogram.Histogram;

/** A sweep's CSV files. Only the timings hold anything that could differ between two attempts. */
final class Tables {
    static final String RUNS = "runs.csv";
    static final String SUMMARY = "summary.csv";
    static final String TIMINGS = "timings.csv";

    private Tables() {}

    static void write(SavedSweep sweep, Path folder) {
        List<String> names = sweep.plan().grid().names();
        List<PointSummary> points = sweep.points();
        List<Outcome> runs =
                points.stream().flatMap(point -> point.outcomes().stream()).toList();
        try (Staging staging = new Staging()) {
            staging.add(folder.resolve(TIMINGS), timings(names, runs)::writeTo);
            staging.add(folder.resolve(RUNS), runs(names, runs)::writeTo);
            staging.add(folder.resolve(SUMMARY), summary(names, points)::writeTo);
            staging.commit();
        }
    }

    private static Csv runs(List<String> names, List<Outcome> runs) {
        Csv csv = new Csv(names, "replication", "seed", "status", "digest", "events", "endTime");
        for (Outcome run : runs) {
            Csv.Row row = csv.addRow(run.key().values())
                    .put("replication", run.replication())
                    .put("seed", run.seed())
                    .put("status", run.status().word())
                    .put("digest", run.failure().isEmpty() ? HexFormat.of().toHexDigits(run.digest()) : "")
                    .put(
                            "error",
                            String.join(
                                    " ", run.error().lines().map(String::strip).toList()));
            run.values().forEach(row::put);
            run.distributions().forEach((name, values) -> addPercentiles(row, name, values.decode(), values.scale()));
        }
        csv.moveToEnd("error");
        return csv;
    }

    private static Csv summary(List<String> names, List<PointSummary> points) {
        Csv csv = new Csv(names, "runs", "failed");
        for (PointSummary point : points) {
            Csv.Row row = csv.addRow(List.copyOf(point.parameters().values()))
                    .put("runs", point.runs().size() - point.failed())
                    .put("failed", point.failed());
            point.estimates()
                    .forEach((name, estimate) -> row.put(name + ".mean", estimate.mean())
                            .put(name + ".ci95Low", estimate.count() < 2 ? "" : estimate.low())
                            .put(name + ".ci95High", estimate.count() < 2 ? "" : estimate.high()));
            point.histogramNames().forEach(name -> addPercentiles(row, name, point.histogram(name), point.scale(name)));
        }
        return csv;
    }

    private static Csv timings(List<String> names, List<Outcome> runs) {
        Csv csv = new Csv(names, "replication", "seconds", "wallSeconds", "workers", "protocol");
        for (Outcome run : runs) {
            Outcome.Timing timing = run.timing();
            Csv.Row row = csv.addRow(run.key().values())
                    .put("replication", run.replication())
                    .put("seconds", timing.seconds());
            if (run.failure().isEmpty()) {
                row.put("wallSeconds", timing.wallSeconds())
                        .put("workers", timing.workers())
                        .put("protocol", timing.protocol());
            }
        }
        return csv;
    }

    private static void addPercentiles(Csv.Row row, String metric, Histogram histogram, long scale) {
        String prefix = Values.METRICS + metric + ".";
        row.put((prefix + "count").intern(), histogram.getTotalCount());
        for (Formats.Percentile percentile : Formats.PERCENTILES) {
            Object value = histogram.getTotalCount() == 0
                    ? ""
                    : Values.scaled(histogram.getValueAtPercentile(percentile.rank()), scale);
            row.put((prefix + percentile.key()).intern(), value);
        }
    }
}

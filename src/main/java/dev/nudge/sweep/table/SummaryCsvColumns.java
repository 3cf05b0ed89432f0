package dev.nudge.sweep.table;

import dev.nudge.store.Csv;
import dev.nudge.sweep.outcome.ConfidenceInterval;
import dev.nudge.sweep.outcome.PointSummary;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** The columns of {@code summary.csv}, which has a row for each point. */
final class SummaryCsvColumns {
    private SummaryCsvColumns() {}

    static Csv of(
            List<String> varied,
            List<PointSummary> points,
            SharedColumns shared,
            Function<PointSummary, Map<String, Object>> more) {
        Csv csv = new Csv(varied, "runs", "failed");
        Set<String> incomplete = new LinkedHashSet<>();
        points.forEach(point -> incomplete.addAll(point.incomplete()));
        for (PointSummary point : points) {
            Csv.Row row = csv.addRow(List.copyOf(point.parameters().values()))
                    .put("runs", point.succeeded())
                    .put("failed", point.failed());
            point.estimates()
                    .forEach((name, estimate) -> row.put(name + ".mean", estimate.mean())
                            .put(name + ".ci95Low", estimate.low())
                            .put(name + ".ci95High", estimate.high()));
            for (String name : point.histogramNames()) {
                shared.addPercentiles(row, name, point.histogram(name), point.extremes(name), point.scale(name));
            }
            for (String name : incomplete) {
                ConfidenceInterval estimate = point.estimates().get(name);
                row.put(name + ".runs", estimate == null ? 0 : estimate.count());
            }
            shared.addTicksPerUnit(row, point.runs());
            more.apply(point).forEach(row::put);
            shared.addWarnings(row, point.warnings());
        }
        shared.moveWarningsToEnd(csv);
        return csv;
    }
}

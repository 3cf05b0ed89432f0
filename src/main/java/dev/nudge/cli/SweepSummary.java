package dev.nudge.cli;

import dev.nudge.store.Formats;
import dev.nudge.store.Json;
import dev.nudge.sweep.Precision;
import dev.nudge.sweep.SavedSweep;
import dev.nudge.sweep.outcome.ConfidenceInterval;
import dev.nudge.sweep.outcome.PointSummary;
import dev.nudge.tools.report.Flat;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the sweep command prints when it ends. */
final class SweepSummary {
    private static final int MOST_ROWS = 40;
    private static final int MOST_ESTIMATES = 4;

    private final SavedSweep sweep;
    private final List<PointSummary> points;
    private final @Nullable Precision precision;
    private final int failed;
    private final List<String> warnings;
    private final Terminal terminal;

    SweepSummary(SavedSweep sweep, Terminal terminal) {
        this.sweep = sweep;
        this.points = sweep.points();
        this.precision = sweep.plan().grid().precision();
        this.failed = points.stream().mapToInt(PointSummary::failed).sum();
        this.warnings = SweepWarnings.of(sweep, points);
        this.terminal = terminal;
    }

    void warn() {
        warnings.forEach(terminal::warn);
    }

    void printJson(Path out) {
        Map<String, Object> json = Json.object(
                "format",
                Formats.VERSION,
                "model",
                sweep.plan().model(),
                "points",
                points.size(),
                "runs",
                sweep.finished(),
                "failed",
                failed,
                "out",
                out.toString(),
                "warnings",
                warnings);
        if (precision != null) {
            json.put(
                    "precision",
                    Json.object(
                            "target",
                            precision.share(),
                            "of",
                            precision.of(),
                            "maxReplications",
                            precision.mostReplications(),
                            "pointsShort",
                            imprecise(precision)));
        }
        Json.write(json, terminal.out());
    }

    void printTable(Path report) {
        terminal.out()
                .println(sweep.plan().model() + ": " + sweep.finished() + " runs at " + points.size() + " points"
                        + (precision == null
                                ? ""
                                : ", each until " + Precision.percent(precision.share()) + " or "
                                        + precision.mostReplications() + " runs")
                        + "\n");
        Map<String, Function<PointSummary, String>> columns =
                precision == null ? firstEstimates() : progressTo(precision);
        columns.putIfAbsent("warnings", SweepSummary::runsThatWarned);
        terminal.table(
                Stream.concat(sweep.plan().grid().names().stream(), columns.keySet().stream())
                        .toList(),
                points.stream()
                        .limit(MOST_ROWS)
                        .map(point -> Stream.concat(
                                        point.parameters().values().stream(),
                                        columns.values().stream().map(column -> column.apply(point)))
                                .toList())
                        .toList());
        terminal.out().println("\nAll of it is in runs.csv and summary.csv, beside " + report);
    }

    private Map<String, Function<PointSummary, String>> firstEstimates() {
        Map<String, Function<PointSummary, String>> columns = new LinkedHashMap<>();
        points.stream()
                .flatMap(point -> point.estimates().keySet().stream())
                .distinct()
                .sorted(Comparator.comparing(name -> name.equals("events") || name.equals("endTime")))
                .limit(MOST_ESTIMATES)
                .forEach(name -> columns.put(
                        name, point -> interval(point, point.estimates().get(name))));
        return columns;
    }

    private static Map<String, Function<PointSummary, String>> progressTo(Precision target) {
        Map<String, Function<PointSummary, String>> columns = new LinkedHashMap<>();
        columns.put(target.of(), point -> interval(point, point.estimates().get(target.of())));
        columns.putIfAbsent(
                "precision", point -> target.standingOf(point.runs()).text());
        columns.putIfAbsent("runs", point -> Integer.toString(point.runs().size()));
        return columns;
    }

    private long imprecise(Precision target) {
        return points.stream()
                .filter(point -> !target.standingOf(point.runs()).met())
                .count();
    }

    private static String runsThatWarned(PointSummary point) {
        long warned =
                point.runs().stream().filter(run -> !run.warnings().isEmpty()).count();
        int known = point.succeeded() - point.withUnknownWarnings();
        return warned > 0
                ? "in " + warned + " of " + known + " runs"
                : point.withUnknownWarnings() > 0 ? "unknown" : "";
    }

    private static String interval(PointSummary point, @Nullable ConfidenceInterval estimate) {
        if (estimate == null) {
            return "";
        }
        if (estimate.count() == 0) {
            return Flat.NO_VALUE;
        }
        if (estimate.isAlwaysZero()) {
            return "0 in " + estimate.count() + " runs";
        }
        return Terminal.text(estimate.mean())
                + (Double.isNaN(estimate.halfWidth())
                        ? ""
                        : String.format(Locale.ROOT, " +- %.2g", estimate.high() - estimate.mean()))
                + (estimate.count() < point.succeeded()
                        ? " (" + estimate.count() + " of " + point.succeeded() + " runs)"
                        : "");
    }
}

package dev.nudge.tools.report;

import dev.nudge.store.FirstRelease;
import dev.nudge.sweep.Axis;
import dev.nudge.sweep.Grid;
import dev.nudge.sweep.Precision;
import dev.nudge.sweep.SavedSweep;
import dev.nudge.sweep.outcome.ConfidenceInterval;
import dev.nudge.sweep.outcome.PointSummary;
import dev.nudge.sweep.outcome.Warnings;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The report of a sweep: each estimate against the axis that has most values, with a curve for each other combination. */
final class SweepPage {
    private static final int MOST_CHARTS = 200;
    private static final int MOST_KINDS = 20;

    private final List<PointSummary> points;
    private final Axis across;

    private SweepPage(SavedSweep sweep) {
        points = sweep.points();
        across = sweep.plan().grid().axes().stream()
                .max(Comparator.comparingInt(axis -> axis.values().size()))
                .orElse(new Axis("", List.of("all")));
    }

    static Page of(SavedSweep sweep) {
        SweepPage report = new SweepPage(sweep);
        Grid grid = sweep.plan().grid();
        Page page = new Page(
                sweep.plan().model(),
                "A sweep" + (grid.names().isEmpty() ? "" : " of " + String.join(", ", grid.names())));
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("points", report.points.size());
        Precision precision = grid.precision();
        figures.put(
                "replications", precision == null ? (Object) grid.replications() : "up to " + grid.mostReplications());
        figures.put("runs done", sweep.finished() + " of " + sweep.planned());
        figures.put(
                "failed", report.points.stream().mapToInt(PointSummary::failed).sum());
        page.figures(figures);
        List<String> notes = new ArrayList<>();
        long suspect = sweep.suspect();
        if (suspect > 0) {
            notes.add("Some values may be wrong: " + suspect + " runs were saved by " + FirstRelease.FAULTS
                    + ". The sweep's own command does those runs again.");
        }
        SavedSweep.noteOnEarlierRuns(report.points).ifPresent(note -> notes.add(note + "."));
        List<List<Object>> warnings = report.points.stream()
                .flatMap(point -> Warnings.among(point.runs()).stream()
                        .limit(MOST_KINDS)
                        .map(group ->
                                List.<Object>of(point.label(), group.runs() + " of " + group.of(), group.wording())))
                .toList();
        if (!warnings.isEmpty()) {
            notes.add("The runs at "
                    + warnings.stream().map(List::getFirst).distinct().count() + " of " + report.points.size()
                    + " points gave warnings. Read them before using those points' figures.");
        }
        page.notes("Warnings", notes);
        page.table("Warnings by point", List.of("point", "runs", "warning"), warnings);
        if (precision != null) {
            page.table(
                    "Precision of " + precision.of() + ", against a target of " + Precision.percent(precision.share()),
                    List.of("point", "estimate", "precision", "runs", "met"),
                    report.points.stream()
                            .map(point -> {
                                Precision.Standing standing = precision.standingOf(point.runs());
                                return List.of(
                                        point.label(),
                                        standing.estimate().mean(),
                                        standing.text(),
                                        point.runs().size(),
                                        standing.met()
                                                ? "yes"
                                                : "no"
                                                        + standing.doubt()
                                                                .map(why -> ": " + why)
                                                                .orElse(""));
                            })
                            .toList());
        }
        page.charts(
                "Means with 95% confidence intervals",
                report.names(point -> point.estimates().keySet())
                        .sorted(Comparator.comparing(name -> name.equals("events") || name.equals("endTime")))
                        .map(report::estimates)
                        .toList());
        page.charts(
                "Latency by percentile, over all replications",
                report.names(PointSummary::histogramNames)
                        .map(report::latencies)
                        .toList());
        page.table(
                "Results for which some runs had no value",
                List.of("point", "result", "runs with a value", "runs"),
                report.points.stream()
                        .flatMap(point -> point.incomplete().stream()
                                .map(name -> List.of(
                                        point.label(),
                                        name,
                                        point.estimate(name).count(),
                                        point.succeeded())))
                        .toList());
        page.table(
                "Runs that failed",
                List.of("point", "replication", "cause"),
                report.points.stream()
                        .flatMap(point -> point.runs().stream()
                                .flatMap(run -> run.failure().stream()
                                        .map(cause -> List.of(point.label(), run.replication(), cause))))
                        .toList());
        return page;
    }

    private Stream<String> names(Function<PointSummary, Collection<String>> of) {
        return points.stream()
                .flatMap(point -> of.apply(point).stream())
                .distinct()
                .limit(MOST_CHARTS);
    }

    private Page.Chart estimates(String name) {
        boolean numeric =
                across.values().stream().allMatch(value -> value.matches("-?\\d+(\\.\\d+)?([eE][-+]?\\d{1,2})?"));
        List<String> values = numeric
                ? across.values().stream()
                        .sorted(Comparator.comparing(Double::valueOf))
                        .toList()
                : across.values();
        Map<String, Map<String, ConfidenceInterval>> byCurve = new LinkedHashMap<>();
        for (PointSummary point : points) {
            ConfidenceInterval estimate = point.estimates().get(name);
            if (estimate != null) {
                byCurve.computeIfAbsent(point.labelWithout(across.name()), _ -> new HashMap<>())
                        .put(point.parameters().getOrDefault(across.name(), "all"), estimate);
            }
        }
        List<Page.Curve> curves = new ArrayList<>();
        byCurve.forEach((curve, found) -> {
            Function<ToDoubleFunction<ConfidenceInterval>, List<Double>> column = part -> values.stream()
                    .map(value -> Optional.ofNullable(found.get(value))
                            .map(part::applyAsDouble)
                            .orElse(Double.NaN))
                    .toList();
            curves.add(new Page.Curve(
                    curve.isEmpty() ? "mean" : curve,
                    column.apply(ConfidenceInterval::mean),
                    column.apply(ConfidenceInterval::low),
                    column.apply(ConfidenceInterval::high)));
        });
        List<?> xs = numeric
                ? values.stream().map(Double::valueOf).toList()
                : IntStream.range(0, values.size()).boxed().toList();
        return new Page.Chart(name, across.name(), "", xs, numeric ? List.of() : values, curves);
    }

    /** With more points than colours, some are chosen at even steps. */
    private Page.Chart latencies(String name) {
        List<PointSummary> having = points.stream()
                .filter(point -> point.histogramNames().contains(name))
                .toList();
        int shown = Math.min(having.size(), Percentiles.MOST_CURVES);
        List<Page.Curve> curves = IntStream.range(0, shown)
                .mapToObj(i -> having.get(i * (having.size() - 1) / Math.max(1, shown - 1)))
                .map(point -> Percentiles.curve(
                        point.label(), point.histogram(name), point.extremes(name), (double) point.scale(name)))
                .toList();
        return Percentiles.chart(
                name, having.getFirst().inTicks(name) ? having.getFirst().unit() : "value", curves);
    }
}

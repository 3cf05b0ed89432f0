package dev.nudge.tools.report;

import dev.nudge.Measurement;
import dev.nudge.Metric;
import dev.nudge.engine.run.metrics.Extremes;
import dev.nudge.engine.run.result.RunReport;
import dev.nudge.store.FirstRelease;
import dev.nudge.store.SavedRun;
import dev.nudge.text.Keywords;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The report of one run. */
final class RunPage {
    private RunPage() {}

    static Page of(SavedRun saved) {
        RunReport run = saved.report();
        Page page = new Page(saved.model(), "nudge run " + String.join(" ", saved.arguments()));
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("events", run.events());
        figures.put("end time (" + run.unit() + ")", (double) run.endTime() / run.ticksPerUnit());
        // An older result does not say where its warm-up ended.
        if (saved.json().containsKey("measuredFrom") && !run.metrics().isEmpty()) {
            figures.put("measured", run.describeSpan());
        }
        figures.put("seconds", run.wallSeconds());
        figures.put("workers", run.workers() + " (" + Keywords.of(run.protocol()) + ")");
        figures.put("digest", HexFormat.of().toHexDigits(run.digest()));
        page.figures(FabricSections.figures(saved.json()));
        page.figures(figures);
        List<String> warnings = new ArrayList<>(run.warnings());
        if (saved.isOfFirstRelease() && run.metrics().values().stream().anyMatch(metric -> isSuspect(metric, run))) {
            warnings.add("Some values may be wrong: this run was saved by " + FirstRelease.FAULTS + ". Run it again.");
        }
        page.notes("Warnings", warnings);
        page.network("Stations by load", NetworkDiagram.stations(saved.json(), run));
        page.charts("Over time", SeriesCharts.of(run));
        page.charts("Latency by percentile", latencies(run));
        FabricSections.addTo(page, saved.json());
        page.timeBars(
                "Where each worker's time went",
                IntStream.range(0, run.workerTimes().size())
                        .mapToObj(worker -> {
                            RunReport.WorkerTime time = run.workerTimes().get(worker);
                            return List.of("worker " + worker, time.work(), time.exchange(), time.waiting());
                        })
                        .toList());
        page.table(
                "Connections whose lookahead held the run back",
                List.of("connection", "lookahead (" + run.unit() + ")", "seconds waited"),
                run.holdUps().stream()
                        .map(wait -> List.of(
                                wait.connection(), (double) wait.lookahead() / run.ticksPerUnit(), wait.seconds()))
                        .toList());
        page.notes("What the engine chose", run.choices());
        if (saved.json().get("profile") instanceof Map<?, ?> profile
                && profile.get("speedUp") instanceof Map<?, ?> speedUp) {
            page.notes("Critical path", List.of(String.valueOf(profile.get("limit"))));
            page.charts(
                    "",
                    List.of(new Page.Chart(
                            "Best possible speed-up",
                            "cores",
                            "speed-up",
                            IntStream.range(0, speedUp.size()).boxed().toList(),
                            speedUp.keySet().stream().map(String::valueOf).toList(),
                            List.of(new Page.Curve("speed-up", List.copyOf(speedUp.values()))))));
        }
        page.table("Outputs", List.of("output", "value"), Flat.rows(run.outputs()));
        page.table("Metrics", Flat.METRIC_COLUMNS, Flat.metrics(run));
        page.table("Parameters", List.of("parameter", "value"), Flat.rows(run.parameters()));
        page.table("Counters", List.of("counter", "count"), Flat.rows(run.counters()));
        return page;
    }

    private static boolean isSuspect(Measurement metric, RunReport run) {
        return metric.kind() == Metric.Kind.HISTOGRAM
                && FirstRelease.isSuspect(metric.histogram(), metric.inTicks() ? run.ticksPerUnit() : 1);
    }

    private static List<Page.Chart> latencies(RunReport run) {
        List<Page.Chart> charts = new ArrayList<>();
        for (boolean times : List.of(true, false)) {
            List<Page.Curve> curves = run.metrics().entrySet().stream()
                    .filter(metric -> metric.getValue().kind() == Metric.Kind.HISTOGRAM)
                    .filter(metric -> metric.getValue().inTicks() == times
                            && metric.getValue().count() > 1)
                    .sorted(Comparator.comparingLong(
                            metric -> -metric.getValue().percentile(99)))
                    .map(metric -> Percentiles.curve(
                            metric.getKey(),
                            metric.getValue().histogram(),
                            Extremes.of(metric.getValue()),
                            times ? (double) run.ticksPerUnit() : 1))
                    .toList();
            for (int from = 0; from < curves.size(); from += Percentiles.MOST_CURVES) {
                List<Page.Curve> some = curves.subList(from, Math.min(curves.size(), from + Percentiles.MOST_CURVES));
                String title = curves.size() == some.size()
                        ? ""
                        : "Ranks " + (from + 1) + " to " + (from + some.size()) + " by 99th percentile";
                charts.add(Percentiles.chart(title, times ? run.unit() : "value", some));
            }
        }
        return charts;
    }
}

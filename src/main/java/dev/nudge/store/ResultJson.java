package dev.nudge.store;

import dev.nudge.Measurement;
import dev.nudge.Metric;
import dev.nudge.Result;
import dev.nudge.engine.run.metrics.Extremes;
import dev.nudge.engine.run.result.RunReport;
import dev.nudge.text.Keywords;
import java.io.OutputStream;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.DoubleFunction;
import org.HdrHistogram.Histogram;

/** The JSON object of a run. Scripts depend on its keys: add to them, but change none. */
public final class ResultJson {
    private ResultJson() {}

    /**
     * Writes the object in UTF-8 and leaves the stream open.
     *
     * @param extras further members, such as {@code profile}, as {@linkplain Json plain values}
     */
    public static void write(Recipe recipe, RunReport report, Map<String, ?> extras, OutputStream out) {
        Json.write(of(recipe, report, extras), out);
    }

    static Map<String, Object> of(Recipe recipe, RunReport report, Map<String, ?> extras) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("format", Formats.VERSION);
        json.put("model", recipe.model());
        json.put("parameters", report.parameters());
        json.put("seed", report.seed());
        json.put("workers", report.workers());
        json.put("protocol", Keywords.of(report.protocol()));
        json.put("events", report.events());
        json.put("endTime", report.endTime());
        json.put("digest", HexFormat.of().toHexDigits(report.digest()));
        json.put("wallSeconds", report.wallSeconds());
        json.put("eventsPerSecond", report.wallSeconds() > 0 ? report.events() / report.wallSeconds() : 0.0);
        json.put("outputs", report.outputs());
        Map<String, Object> metrics = new LinkedHashMap<>();
        report.metrics().forEach((name, measurement) -> metrics.put(name, metric(measurement)));
        json.put("metrics", metrics);
        json.put("counters", report.counters());
        json.put("phases", report.phases().stream().map(ResultJson::phase).toList());

        json.put("extremes", extremes(report));
        Map<String, Object> series = SeriesFiles.json(report);
        if (!series.isEmpty()) {
            json.put("series", series);
        }
        json.put("unit", report.unit());
        json.put("ticksPerUnit", report.ticksPerUnit());
        if (report.until() != Long.MAX_VALUE) {
            json.put("until", report.until());
        }
        json.put("measuredFrom", report.measuredFrom());
        json.put("measuredUntil", report.measuredUntil());
        json.put("cutShort", report.cutShort());
        json.put("warnings", report.warnings());
        json.put("partitions", report.partitions());
        json.put("choices", report.choices());
        json.put(
                "workerTimes",
                report.workerTimes().stream().map(ResultJson::workerTime).toList());
        json.put("holdUps", report.holdUps().stream().map(ResultJson::holdUp).toList());
        json.put("nudge", Formats.release());
        json.put("arguments", recipe.arguments());
        extras.forEach(json::putIfAbsent);
        return json;
    }

    private static Map<String, Object> metric(Measurement measurement) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("kind", Keywords.of(measurement.kind()));
        json.put("inTicks", measurement.inTicks());
        json.put("count", measurement.count());
        json.put("total", measurement.total());
        json.put("mean", measurement.mean());
        if (measurement.kind() == Metric.Kind.HISTOGRAM) {
            Histogram histogram = measurement.histogram();
            Extremes bounds = boundsOfPercentiles(measurement, histogram);
            DoubleFunction<Object> at = rank -> valueOrNone(measurement, bounds.percentile(histogram, rank));
            json.put("min", at.apply(0));
            Formats.PERCENTILES.forEach(each -> json.put(each.key(), at.apply(each.rank())));
        }
        return json;
    }

    /**
     * A saved run must repeat with the same {@code metrics}, which give the edges of buckets. The exception is a single
     * bucket, whose edges would show a spread that the values do not have.
     */
    private static Extremes boundsOfPercentiles(Measurement measurement, Histogram histogram) {
        Extremes exact = Extremes.of(measurement);
        boolean oneBucket = measurement.count() > 0 && histogram.valuesAreEquivalent(exact.min(), exact.max());
        return oneBucket ? exact : Extremes.ofBuckets(histogram);
    }

    private static Map<String, Object> extremes(RunReport report) {
        Map<String, Object> json = new LinkedHashMap<>();
        report.metrics().forEach((name, metric) -> {
            if (metric.kind() == Metric.Kind.HISTOGRAM) {
                Extremes exact = Extremes.of(metric);
                json.put(
                        name,
                        Json.object("min", valueOrNone(metric, exact.min()), "max", valueOrNone(metric, exact.max())));
            }
        });
        return json;
    }

    private static Object valueOrNone(Measurement measurement, long value) {
        return measurement.count() == 0 ? (Object) Double.NaN : (Object) value;
    }

    private static Map<String, Object> phase(Result.Phase phase) {
        return Json.object("name", phase.name(), "wallSeconds", phase.wallSeconds(), "counters", phase.counters());
    }

    private static Map<String, Object> workerTime(RunReport.WorkerTime time) {
        return Json.object("work", time.work(), "waiting", time.waiting(), "exchange", time.exchange());
    }

    private static Map<String, Object> holdUp(RunReport.HoldUp holdUp) {
        return Json.object(
                "connection", holdUp.connection(), "lookahead", holdUp.lookahead(), "seconds", holdUp.seconds());
    }
}

package dev.nudge.store;

import dev.nudge.Measurement;
import dev.nudge.Metric;
import dev.nudge.Result;
import dev.nudge.engine.run.metrics.Extremes;
import dev.nudge.engine.run.metrics.Measured;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;

/** A run's time series as a member of its JSON, and as a CSV file with a row for each metric and period. */
final class SeriesFiles {
    private SeriesFiles() {}

    /** For each sampled metric, its {@code period} and a list for each statistic. Times are in ticks. */
    static Map<String, Object> json(Result result) {
        Map<String, Object> json = new LinkedHashMap<>();
        result.metrics().forEach((name, metric) -> {
            if (metric.period() > 0) {
                Map<String, List<Number>> columns = new LinkedHashMap<>();
                for (Measurement period : metric.series()) {
                    statistics(period)
                            .forEach((key, value) -> columns.computeIfAbsent(key, _ -> new ArrayList<>())
                                    .add(value));
                }
                Map<String, Object> series = Json.object("period", metric.period());
                series.putAll(columns);
                json.put(name, series);
            }
        });
        return json;
    }

    /** Adds to a metric what {@link #json} wrote of it. A histogram's {@code intervals} come from the log. */
    static Measured read(Measured whole, Members series, List<Histogram> intervals) {
        boolean isHistogram = whole.kind() == Metric.Kind.HISTOGRAM;
        int length = series.list("count").size();
        if (isHistogram && intervals.size() != length) {
            throw series.wrong("count", "as long as the series in the histogram log");
        }
        List<Measurement> periods = new ArrayList<>();
        for (int i = 0; i < length; i++) {
            long count = series.number("count", i).longValue();
            periods.add(new Measured(
                    whole.name(),
                    whole.kind(),
                    whole.inTicks(),
                    count,
                    series.number("total", i).longValue(),
                    series.number("mean", i).doubleValue(),
                    isHistogram ? intervals.get(i) : null,
                    isHistogram && count > 0
                            ? new Extremes(
                                    series.number("min", i).longValue(),
                                    series.number("max", i).longValue())
                            : Extremes.NONE));
        }
        return whole.withSeries(series.whole("period"), periods);
    }

    /** Stages the CSV file, if any metric was sampled. Its times are in the model's unit. */
    static void stage(Result result, Path folder, Staging staging) {
        if (result.metrics().values().stream().noneMatch(metric -> metric.period() > 0)) {
            return;
        }
        Csv csv = new Csv(List.of("metric"));
        result.metrics().forEach((name, metric) -> {
            long scale = metric.inTicks() ? result.ticksPerUnit() : 1;
            for (int i = 0; i < metric.series().size(); i++) {
                long start = i * metric.period();
                long end = start + Math.min(metric.period(), result.measuredUntil() - start);
                Csv.Row row = csv.addRow(List.of(name))
                        .put("start", scaled(start, result.ticksPerUnit()))
                        .put("end", scaled(end, result.ticksPerUnit()));
                statistics(metric.series().get(i))
                        .forEach((key, value) -> row.put(key, key.equals("count") ? value : scaled(value, scale)));
            }
        });
        staging.add(folder.resolve(Formats.SERIES_FILE), csv::writeTo);
    }

    private static Map<String, Number> statistics(Measurement period) {
        Map<String, Number> statistics = new LinkedHashMap<>();
        statistics.put("count", period.count());
        statistics.put("total", period.total());
        statistics.put("mean", period.mean());
        if (period.kind() == Metric.Kind.HISTOGRAM) {
            statistics.put("min", percentile(period, 0));
            Formats.PERCENTILES.forEach(each -> statistics.put(each.key(), percentile(period, each.rank())));
        }
        return statistics;
    }

    private static Number percentile(Measurement period, double rank) {
        return period.count() == 0 ? (Number) Double.NaN : (Number) period.percentile(rank);
    }

    private static Number scaled(Number value, long scale) {
        return scale == 1 ? value : (Number) (value.doubleValue() / scale);
    }
}

package dev.nudge.models.queueing.measure;

import dev.nudge.Measurement;
import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.Result;
import dev.nudge.models.queueing.spec.NetworkFile;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Turns the metrics of a finished run into figures in the file's unit. A figure of nothing is NaN. */
public record Figures(NetworkFile file, Result result) {
    /** Declares the outputs that every network has. {@code station} gives those of the station at an index. */
    public static void declare(
            Model model, NetworkFile file, BiFunction<Figures, Integer, Map<String, Object>> station) {
        model.output("stations", result -> {
            if (result.measuredUntil() <= file.warmup()) {
                model.warn("the run ended within the warm-up, so nothing was measured");
            }
            Map<String, Object> stations = new LinkedHashMap<>();
            for (int index = 0; index < file.stations().size(); index++) {
                stations.put(file.stations().get(index).name(), station.apply(new Figures(file, result), index));
            }
            return stations;
        });
        model.output("completed", result -> result.metric("endToEnd").count());
        model.output(
                "meanEndToEnd",
                result -> file.tick().units(result.metric("endToEnd").mean()));
    }

    /** Adds the outputs that describe the visits to a station. */
    public void addVisits(Map<String, Object> outputs, Metric response, Metric present) {
        double span = file.tick().units((double) (result.measuredUntil() - file.warmup()));
        outputs.put("throughput", span > 0 ? of(response).count() / span : Double.NaN);
        outputs.put("meanInStation", of(present).mean());
        outputs.put("meanResponse", meanTime(response));
    }

    public Measurement of(Metric metric) {
        return result.metric(metric.name());
    }

    public double meanTime(Metric times) {
        return file.tick().units(of(times).mean());
    }

    /** The share of something that cannot happen: 0, if anything was measured at all. */
    public double none() {
        return result.measuredUntil() > file.warmup() ? 0 : Double.NaN;
    }

    /** The ratio of two counters. A part that cannot happen has no counter. */
    public double share(@Nullable Metric part, Metric whole) {
        return part == null
                ? none()
                : of(whole).total() == 0
                        ? Double.NaN
                        : (double) of(part).total() / of(whole).total();
    }
}

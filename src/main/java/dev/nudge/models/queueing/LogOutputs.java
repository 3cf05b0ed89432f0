package dev.nudge.models.queueing;

import dev.nudge.Model;
import dev.nudge.Result;
import dev.nudge.models.queueing.spec.ArrivalSpec;
import dev.nudge.models.queueing.spec.NetworkFile;
import dev.nudge.models.queueing.spec.StationSpec;
import dev.nudge.models.queueing.time.Tick;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The output {@code logs}, which says what became of the rows of the logs that arrive at each station. */
final class LogOutputs {
    private LogOutputs() {}

    static void declare(Model model, NetworkFile file) {
        List<StationSpec> fed = file.stations().stream()
                .filter(station -> !replays(station).isEmpty())
                .toList();
        if (!fed.isEmpty()) {
            model.output("logs", result -> {
                Map<String, Object> byStation = new LinkedHashMap<>();
                fed.forEach(station -> byStation.put(station.name(), rows(replays(station), file.tick(), result)));
                return byStation;
            });
        }
    }

    private static List<ArrivalSpec.Replay> replays(StationSpec station) {
        return station.arrivals().stream()
                .map(ArrivalSpec::times)
                .filter(ArrivalSpec.Replay.class::isInstance)
                .map(ArrivalSpec.Replay.class::cast)
                .toList();
    }

    private static Map<String, Long> rows(List<ArrivalSpec.Replay> replays, Tick tick, Result result) {
        Map<String, Long> rows = new LinkedHashMap<>();
        for (ArrivalSpec.Replay replay : replays) {
            long all = replay.log().entries().size();
            long early = replay.entriesBefore(0);
            // A time is rounded to the nearest tick, and what comes at the end time itself is not run.
            long reached = result.cutShort()
                    ? Math.max(early, replay.entriesBefore(tick.units(result.measuredUntil() - 0.5)))
                    : all;
            rows.merge("replayed", reached - early, Long::sum);
            rows.merge("filtered", replay.log().filtered(), Long::sum);
            rows.merge("beforeStart", early, Long::sum);
            rows.merge("afterEnd", all - reached, Long::sum);
        }
        return rows;
    }
}

package dev.nudge.models.queueing;

import dev.nudge.models.queueing.spec.NetworkFile;
import dev.nudge.models.queueing.spec.StationSpec;
import dev.nudge.text.Keywords;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Describes a network's shape for the report, in the values that JSON holds. */
final class Diagram {
    /** More than a page can show. */
    private static final int MOST_STATIONS = 100;

    private Diagram() {}

    static List<Map<String, Object>> of(NetworkFile file) {
        return file.stations().size() > MOST_STATIONS
                ? List.of()
                : file.stations().stream().map(Diagram::station).toList();
    }

    /** {@code next} and {@code join} list positions among the stations. */
    private static Map<String, Object> station(StationSpec station) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("name", station.name());
        json.put("servers", servers(station));
        json.put("routing", Keywords.of(station.routing()));
        json.put("arrivals", !station.arrivals().isEmpty());
        json.put(
                "next",
                IntStream.concat(station.successors(), station.onFailure().stream())
                        .distinct()
                        .boxed()
                        .toList());
        json.put("join", station.join().boxed().toList());
        return json;
    }

    private static String servers(StationSpec station) {
        if (station.servers() == StationSpec.UNLIMITED) {
            return "infinite";
        }
        return (station.staffing().servers().changes() ? "up to " : "") + station.servers();
    }
}

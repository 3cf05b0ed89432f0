package dev.nudge.tools.report;

import dev.nudge.Result;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Joins the saved shape of a queueing network to its stations' load, for {@code network.js} to draw. */
final class NetworkDiagram {
    private NetworkDiagram() {}

    /** None unless the run is of a network. */
    static List<Map<Object, Object>> stations(Map<String, Object> json, Result run) {
        List<Map<Object, Object>> stations = new ArrayList<>();
        if (json.get("network") instanceof List<?> shapes
                && run.outputs().get("stations") instanceof Map<?, ?> outputs) {
            for (Object shape : shapes) {
                if (shape instanceof Map<?, ?> members && outputs.get(members.get("name")) instanceof Map<?, ?> own) {
                    Map<Object, Object> station = new LinkedHashMap<>(members);
                    station.put("utilization", Objects.requireNonNullElse(own.get("utilization"), Double.NaN));
                    station.put("present", Objects.requireNonNullElse(own.get("meanInStation"), Double.NaN));
                    stations.add(station);
                }
            }
        }
        return stations;
    }
}

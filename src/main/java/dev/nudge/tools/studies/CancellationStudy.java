package dev.nudge.tools.studies;

import dev.nudge.Protocol;
import dev.nudge.Result;
import dev.nudge.Simulation;
import dev.nudge.models.queueing.QueueingNetwork;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.BiFunction;

/** Preiss, Loucks, MacIntyre and Field's null-message cancellation, on closed networks of 16 stations. */
final class CancellationStudy {
    private static final int STATIONS = 16;
    private static final int FAN_OUT = 4;
    private static final double LEAST_SERVICE = 0.1;
    private static final double EPSILON = 1e-6;
    private static final List<Integer> LOADS = List.of(1, 4, 8);
    private static final List<String> MODELS = List.of("epsilon", "service-time", "system-time", "presampling");

    private final int workers = Math.clamp(Timing.cores(), 2, 8);
    private final Findings.Table ratios = new Findings.Table(
            "Lookahead ratios against Table IV",
            "network",
            "load",
            "model",
            "ILAR published",
            "ILAR",
            "NILAR published",
            "NILAR");
    private final Findings.Table effects = new Findings.Table(
            "Cancellation on " + workers + " workers",
            "network",
            "load",
            "model",
            "nulls",
            "nulls cancelling",
            "efficiency",
            "efficiency cancelling",
            "WFDIO",
            "WFDIM");
    private final Map<String, Double> meanWfdim = new LinkedHashMap<>();
    private final List<Findings.Plot> plots = new ArrayList<>();

    private CancellationStudy() {}

    static Findings run() {
        CancellationStudy study = new CancellationStudy();
        study.measure("torus", (station, port) -> {
            int step = port % 2 == 0 ? 1 : 3;
            return port < 2 ? station / 4 * 4 + (station + step) % 4 : (station + 4 * step) % STATIONS;
        });
        study.measure("hypercube", (station, port) -> station ^ (1 << port));
        String best = Collections.max(study.meanWfdim.entrySet(), Map.Entry.comparingByValue())
                .getKey();
        return new Findings(
                "Null message cancellation",
                "Preiss, Loucks, MacIntyre and Field, University of Waterloo",
                List.of(study.ratios, study.effects),
                study.plots,
                List.of(
                        "The paper found that cancellation pays most where a PE predicts best, under presampling. Here the mean WFDIM is highest under "
                                + best + (best.equals("presampling") ? ", which agrees." : ", which DIFFERS."),
                        "Table IV takes a customer's stay to be N services. It is in fact longer, by the time that a server idles, and presampling"
                                + " here looks one customer ahead and not one for each exit, so the measured ratios are lower.",
                        "Under epsilon, nulls would creep for a million rounds a service, so that model alone runs with jumps on."));
    }

    private void measure(String network, BiFunction<Integer, Integer, Integer> neighbour) {
        Findings.Plot plot = new Findings.Plot("WFDIM on the " + network, "customers per station", "WFDIM", LOADS);
        for (int load : LOADS) {
            for (String model : MODELS) {
                Simulation base = Simulation.of(QueueingNetwork.measuringLookahead(yaml(load, neighbour)))
                        .set("lookahead", model)
                        .jumps(model.equals("epsilon"))
                        .partitionPerPe()
                        .protocol(Protocol.NULL_MESSAGE);
                Result alone = Timing.median(base.workers(1), 3);
                Result all = Timing.median(base.workers(workers), 3);
                Result cancelling = Timing.median(base.workers(workers).protocol(Protocol.NULL_CANCEL), 3);
                compare(network, load, model, alone);

                double efficiency = alone.wallSeconds() / workers / all.wallSeconds();
                double cancelEfficiency = alone.wallSeconds() / workers / cancelling.wallSeconds();
                long nulls = Timing.count(all, "nullMessages");
                long cancelNulls = Timing.count(cancelling, "nullMessages");
                double wfdim = (double) (nulls - cancelNulls) / nulls * cancelEfficiency;
                effects.add(
                        network,
                        load,
                        model,
                        nulls,
                        cancelNulls,
                        efficiency,
                        cancelEfficiency,
                        (cancelEfficiency - efficiency) / (1 - efficiency),
                        wfdim);
                plot.add(model, wfdim);
                meanWfdim.merge(model, wfdim, Double::sum);
            }
        }
        plots.add(plot);
    }

    private void compare(String network, int load, String model, Result result) {
        double ilar = switch (model) {
            case "epsilon" -> EPSILON / load;
            case "service-time" -> 1.0 / load;
            default -> 1;
        };
        double nilar = switch (model) {
            case "epsilon" -> 2 * EPSILON / load;
            case "service-time" -> (1 + LEAST_SERVICE) / load;
            case "system-time" -> (load + LEAST_SERVICE) / load;
            default -> (double) (load + FAN_OUT) / load;
        };
        double span = result.metric("span").total();
        ratios.add(
                network,
                load,
                model,
                ilar,
                result.metric("customer").total() / span,
                nilar,
                result.metric("promise").total() / span);
    }

    private static String yaml(int load, BiFunction<Integer, Integer, Integer> neighbour) {
        StringJoiner customers = new StringJoiner(", ", "until: 500\ncustomers: {", "}\nstations:\n");
        StringBuilder stations = new StringBuilder();
        for (int station = 0; station < STATIONS; station++) {
            customers.add("s" + station + ": " + load);
            StringJoiner next = new StringJoiner(", ");
            for (int port = 0; port < FAN_OUT; port++) {
                next.add("s" + neighbour.apply(station, port) + ": " + 1.0 / FAN_OUT);
            }
            stations.append(Timing.format(
                    "  s%d: {service: {exponential: %s, shift: %s}, next: {%s}}%n",
                    station, 1 - LEAST_SERVICE, LEAST_SERVICE, next));
        }
        return customers.toString() + stations;
    }
}

package dev.nudge.tools.studies;

import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Pe;
import dev.nudge.Protocol;
import dev.nudge.Result;
import dev.nudge.Scenario;
import dev.nudge.Simulation;
import dev.nudge.models.Airports;
import dev.nudge.models.Phold;
import dev.nudge.text.Keywords;
import java.util.List;
import java.util.stream.Stream;

/** The three flush barriers, and what bounds by distance save. */
final class BarriersStudy {
    private static final List<Integer> WORKERS = List.of(2, 3, 4, 5, 8, 16);
    private static final long WINDOWS = 1000;
    private static final long LOOKAHEAD = 1000;

    private BarriersStudy() {}

    static Findings run() {
        Findings.Table costs = new Findings.Table(
                "A barrier with messages in transit",
                "barrier",
                "workers",
                "messages, by the slides",
                "messages",
                "retries",
                "microseconds per window");
        Findings.Plot messages = new Findings.Plot("Messages per barrier", "workers", "messages", WORKERS);
        Findings.Plot latency = new Findings.Plot("Time per window", "workers", "microseconds", WORKERS);
        for (Protocol.Barrier barrier : Protocol.Barrier.values()) {
            for (int workers : WORKERS) {
                Result result = Timing.median(
                        Simulation.of(new Phold())
                                .set("pes", workers)
                                .set("population", 1)
                                .set("lookahead", LOOKAHEAD)
                                .set("mean", 0)
                                .set("remote", 1)
                                .until(WINDOWS * LOOKAHEAD)
                                .protocol(Protocol.WINDOW)
                                .barrier(barrier)
                                .partitionPerPe()
                                .workers(workers),
                        3);
                double flushes = Timing.count(result, "flushes");
                double sent = Timing.count(result, "barrierMessages") / flushes;
                double micros = 1e6 * result.wallSeconds() / flushes;
                costs.add(
                        Keywords.of(barrier),
                        workers,
                        expected(barrier, workers),
                        sent,
                        Timing.count(result, "barrierRetries") / flushes,
                        micros);
                messages.add(Keywords.of(barrier), sent);
                latency.add(Keywords.of(barrier), micros);
            }
        }

        Findings.Table bounds = new Findings.Table("Windows taken", "model", "bounds", "published", "windows");
        long[] slides = new long[2];
        for (Protocol.Bounds kind : Protocol.Bounds.values()) {
            boolean global = kind == Protocol.Bounds.GLOBAL;
            slides[global ? 0 : 1] = windows(BarriersStudy::slides, kind);
            bounds.add("the slides' two events", Keywords.of(kind), global ? 2 : 1, slides[global ? 0 : 1]);
            bounds.add("airports", Keywords.of(kind), "not given", windows(new Airports(), kind));
        }
        return new Findings(
                "Flush barriers and distance bounds",
                "Lecture slides on the transient message problem",
                List.of(costs, bounds),
                List.of(messages, latency),
                List.of(
                        "With events at 10:00 in San Diego and 10:45 in New York, global takes " + slides[0]
                                + " windows and distance " + slides[1]
                                + (slides[0] == 2 && slides[1] == 1
                                        ? ", as on the slides."
                                        : ", which DIFFERS from the slides."),
                        "The slides' counts assume no late message. A tree's \"go\" is here one write for both children, and"
                                + " markers add one write a worker to carry the minimum.",
                        "This machine has " + Timing.cores()
                                + " cores. With more workers, the time is the system's scheduler's."));
    }

    private static long expected(Protocol.Barrier barrier, int workers) {
        long hosts = Integer.highestOneBit(workers);
        return switch (barrier) {
            case TREE -> 2L * (workers - 1);
            case BUTTERFLY -> hosts * Long.numberOfTrailingZeros(hosts) + 2 * (workers - hosts);
            case MARKERS -> workers * (workers - 1L);
        };
    }

    private static long windows(Scenario scenario, Protocol.Bounds bounds) {
        return Timing.count(
                Simulation.of(scenario)
                        .protocol(Protocol.WINDOW)
                        .bounds(bounds)
                        .partitionPerPe()
                        .workers(1)
                        .run(),
                "windows");
    }

    /** In minutes: San Diego is 0:30 from Los Angeles and 6:30 from New York, whose shortest round trip is 4:00. */
    private static void slides(Model model, Parameters parameters) {
        List<Pe> airports = Stream.of("SAN", "LAX", "ORD", "JFK").map(model::pe).toList();
        long[] legs = {30, 240, 120};
        for (int leg = 0; leg < legs.length; leg++) {
            model.link(airports.get(leg), airports.get(leg + 1), legs[leg]);
            model.link(airports.get(leg + 1), airports.get(leg), legs[leg]);
        }
        airports.forEach(airport -> airport.handler((pe, event) -> {}));
        airports.getFirst().handler(pe -> pe.timer(600, 0L), (pe, event) -> {});
        airports.getLast().handler(pe -> pe.timer(645, 0L), (pe, event) -> {});
    }
}

package dev.nudge.tools.studies;

import dev.nudge.Context;
import dev.nudge.Group;
import dev.nudge.Link;
import dev.nudge.Pe;
import dev.nudge.Protocol;
import dev.nudge.Result;
import dev.nudge.Scenario;
import dev.nudge.Simulation;
import dev.nudge.text.Keywords;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Nicol and Reynolds's comparison of writers that publish bounds with readers that ask for them. */
final class AppointmentsStudy {
    private static final long WRITE_INTERVAL = 1000;
    private static final long WRITES_PER_PE = 2000;
    private static final int STEPS_PER_CLOCK = 10;
    private static final double COST_OF_A_BOUND = 0.05;
    private static final List<Double> PROBABILITIES = List.of(0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 1.0);

    /** Each network is its links, as pairs of PEs. */
    private static final List<int[][]> NETWORKS =
            List.of(new int[][] {{0, 1}, {1, 2}}, new int[][] {{0, 1}, {0, 2}, {1, 3}, {2, 3}}, new int[][] {
                {0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 0}
            });

    private static final List<String> NAMES = List.of("pipeline of 3", "diamond of 4", "ring of 5");

    private AppointmentsStudy() {}

    static Findings run() {
        Findings.Table table = new Findings.Table(
                "Performance relative to perfect knowledge",
                "network",
                "write probability",
                "writer-active",
                "reader-active",
                "ahead, published",
                "ahead");
        List<Findings.Plot> plots = new ArrayList<>();
        int agreeing = 0;
        for (int network = 0; network < NETWORKS.size(); network++) {
            int[][] links = NETWORKS.get(network);
            Findings.Plot plot = new Findings.Plot(
                    "The " + NAMES.get(network), "write probability", "relative performance", PROBABILITIES);
            double perfect = cost(links, 1, Protocol.POKE_EAGER);
            for (double probability : PROBABILITIES) {
                double writer = perfect / cost(links, probability, Protocol.POKE_EAGER);
                double reader = perfect / cost(links, probability, Protocol.APPOINTMENT);
                String published = probability < 1 ? "reader" : "writer";
                String ahead = reader > writer ? "reader" : "writer";
                agreeing += ahead.equals(published) ? 1 : 0;
                table.add(NAMES.get(network), probability, writer, reader, published, ahead);
                plot.add("writer-active", writer);
                plot.add("reader-active", reader);
            }
            plots.add(plot);
        }
        Findings.Table clocked = new Findings.Table("A clocked reader", "link", "requests", "bounds computed");
        long sampled = clockedReader(Link.Sync.SAMPLED, clocked);
        long appointed = clockedReader(Link.Sync.APPOINTMENTS, clocked);
        return new Findings(
                "Reader-requested appointments",
                "Nicol and Reynolds, Problem Oriented Protocol Design",
                List.of(table, clocked),
                plots,
                List.of(
                        "The paper found reader-active ahead except near probability 1. That holds in " + agreeing
                                + " of " + table.rows().size() + " cases here.",
                        "The cost is the paper's, applied to the engine's own counts: 1 for a write and 0.05 for a bound."
                                + " It leaves out the time that a reader waits for an answer, which favours reader-active.",
                        "The paper argued that a clocked reader needs fewer requests when it samples: " + sampled
                                + " against " + appointed
                                + (sampled < appointed ? ", which agrees." : ", which DIFFERS.")));
    }

    private static double cost(int[][] links, double probability, Protocol protocol) {
        Result result =
                linkByLink(writers(links, probability)).protocol(protocol).run();
        return WRITES_PER_PE * links.length + COST_OF_A_BOUND * Timing.count(result, "boundsComputed");
    }

    /** A writer can see only to the end of its appointment interval, where it tosses a coin for whether to write. */
    private static Scenario writers(int[][] wiring, double probability) {
        return (model, parameters) -> {
            Group pes = model.group(
                    "lp",
                    Arrays.stream(wiring).flatMapToInt(Arrays::stream).max().orElseThrow() + 1);
            List<Link<Long>> links = Arrays.stream(wiring)
                    .map(ends -> model.<Long>link(pes.get(ends[0]), pes.get(ends[1]), 1))
                    .toList();
            BiConsumer<Context, Integer> startInterval = (pe, link) -> {
                long interval = 1 + Math.round(pe.random().exponential(probability * WRITE_INTERVAL));
                pe.promise(links.get(link), pe.now() + interval + 1);
                pe.timer(interval, link.longValue());
            };
            pes.<Long>handler(
                    pe -> IntStream.range(0, wiring.length)
                            .filter(link -> wiring[link][0] == pe.index())
                            .forEach(link -> startInterval.accept(pe, link)),
                    (pe, message) -> {
                        if (message.isTimer()) {
                            int link = (int) message.longValue();
                            if (pe.random().chance(probability)) {
                                pe.send(links.get(link), pe.now());
                            }
                            startInterval.accept(pe, link);
                        }
                    });
        };
    }

    /**
     * Two circuits feed each other. One toggles at random. The other takes ten steps to a clock and looks at the first only
     * on the edge, but on an ordinary link it may pass no appointment at any step.
     */
    private static long clockedReader(Link.Sync sync, Findings.Table table) {
        Scenario circuit = (model, parameters) -> {
            Pe toggler = model.pe("toggler");
            Pe latch = model.pe("latch");
            Link<Long> line = model.<Long>link(toggler, latch, 1).sync(sync);
            Link<Long> feedback = model.link(latch, toggler, WRITE_INTERVAL / 10);
            toggler.<Long>handler(pe -> pe.timer(1, 0L), (pe, message) -> {
                if (message.isTimer()) {
                    pe.send(line, 1 - message.longValue());
                    pe.timer(1 + Math.round(pe.random().exponential(WRITE_INTERVAL / 10.0)), 1 - message.longValue());
                }
            });
            latch.process(pe -> {
                long value = 0;
                long latched = 0;
                for (long step = 1; ; step++) {
                    long end = step * WRITE_INTERVAL / STEPS_PER_CLOCK;
                    boolean edge = step % STEPS_PER_CLOCK == 0;
                    if (sync == Link.Sync.SAMPLED) {
                        pe.hold(end - pe.now());
                        value = edge ? pe.sample(line).orElse(value) : value;
                    }
                    while (pe.now() < end) {
                        value = pe.read(line, end - pe.now()).orElse(value);
                    }
                    latched = edge ? value : latched;
                    pe.send(feedback, latched);
                }
            });
        };
        Result result = linkByLink(circuit).run();
        table.add(
                Keywords.of(sync), Timing.count(result, "appointmentRequests"), Timing.count(result, "boundsComputed"));
        return Timing.count(result, "appointmentRequests");
    }

    /** On one worker the counts are the same every time. */
    private static Simulation linkByLink(Scenario scenario) {
        return Simulation.of(scenario)
                .until(WRITES_PER_PE * WRITE_INTERVAL)
                .partitionPerPe()
                .workers(1)
                .jumps(false)
                .protocol(Protocol.POKE);
    }
}

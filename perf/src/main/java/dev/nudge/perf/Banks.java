package dev.nudge.perf;

import dev.nudge.Body;
import dev.nudge.Group;
import dev.nudge.Link;
import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.ProcessContext;
import dev.nudge.Resource;
import dev.nudge.Scenario;
import dev.nudge.Topology;
import dev.nudge.perf.Scoreboard.Rival;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/**
 * Activities: banks with one counter each, at a load of 1.2, whose customers give up after an exponential patience. With
 * several banks, half of those who give up try the next bank in a ring. With {@code crowd}, that many wait at once instead.
 */
public final class Banks implements Scenario {
    private static final double GAP = 10_000;
    private static final double SERVICE = 12_000;

    /** The walk to the next bank. */
    private static final long WALK = 30_000;

    private static final String PYTHON = "/usr/bin/python3";

    /** Runs the workloads that are wanted. {@code command} gives the command that runs this model with some options. */
    static void compare(Scoreboard board, Path root, Predicate<String> wanted, Function<String, List<String>> command) {
        ToDoubleFunction<Trial> rate = trial -> Double.parseDouble(trial.find("\"customers\": (\\d+)"))
                / Double.parseDouble(trial.find("\"wallSeconds\": ([\\d.E-]+)"))
                / 1e3;
        if (wanted.test("bank")) {
            List<Rival> simPy = Files.isDirectory(Path.of("/usr/lib/python3/dist-packages/simpy"))
                    ? List.of(new Rival("SimPy", List.of(PYTHON, root + "/perf/src/main/python/bank.py"), 20))
                    : List.of();
            board.compare("bank", command.apply("--until 1e11"), simPy, "k customers/s", rate);
        }
        if (wanted.test("banks")) {
            String banks = "--set banks=1000 --until 6e7 --workers ";
            Rival alone = new Rival("1 worker", command.apply(banks + 1), 1.7, true);
            board.compare("banks", command.apply(banks + 2), List.of(alone), "k customers/s", rate);
        }
        if (wanted.test("crowd")) {
            System.out.println("crowd");
            board.limit("peak MB", List.of(Trial.of(command.apply("--set crowd=1e6"))), Trial::megabytes, 2048);
        }
        if (wanted.test("turnover")) {
            // Three bytes left by each of a hundred million customers would show.
            System.out.println("turnover");
            double few = Trial.of(command.apply("--until 1e11")).megabytes();
            List<Trial> many = List.of(Trial.of(command.apply("--until 1e12")));
            board.limit("peak MB", many, Trial::megabytes, Math.ceil(1.2 * few));
        }
    }

    @Override
    public void build(Model model, Parameters parameters) {
        Group banks = model.group("bank", parameters.integer("banks", 1, 1, 1_000_000));
        int crowd = parameters.integer("crowd", 0);
        Topology<Long> street = Topology.ring(model, banks, WALK);
        Metric reneged = model.counter("reneged");
        banks.process(pe -> {
            Resource counter = pe.resource("counter", 1);
            Link<Long> onward = street.out(pe.index(), "right");
            Body customer = me -> {
                boolean served = visit(me, counter);
                me.add(reneged, served ? 0 : 1);
                if (!served && banks.size() > 1 && me.random().chance(0.5)) {
                    me.send(onward, 0L);
                }
            };
            if (banks.size() > 1) {
                pe.spawnServer("sideDoor", me -> admit(me, street.in(me.index(), "left"), customer));
            }
            for (int i = 0; i < crowd; i++) {
                pe.spawn("customer", me -> queue(me, counter));
            }
            while (crowd == 0) {
                pe.spawn("customer", customer);
                pe.hold(Math.round(pe.random().exponential(GAP)));
            }
        });
        model.output("customers", result -> result.metric("reneged").count());
    }

    private static boolean visit(ProcessContext pe, Resource counter) {
        try (Resource.Request turn = counter.request()) {
            boolean served = turn.await(Math.round(pe.random().exponential(SERVICE)));
            if (served) {
                pe.hold(Math.round(pe.random().exponential(SERVICE)));
            }
            return served;
        }
    }

    private static void queue(ProcessContext pe, Resource counter) {
        try (var _ = counter.acquire()) {
            pe.hold(1);
        }
    }

    private static void admit(ProcessContext pe, Link<Long> from, Body customer) {
        while (true) {
            pe.readLong(from);
            pe.spawn("customer", customer);
        }
    }
}

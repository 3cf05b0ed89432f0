package dev.nudge.proof;

import dev.nudge.Awaitable;
import dev.nudge.Context;
import dev.nudge.Group;
import dev.nudge.Handler;
import dev.nudge.Link;
import dev.nudge.Message;
import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.Network;
import dev.nudge.Parameters;
import dev.nudge.Pe;
import dev.nudge.ProcessContext;
import dev.nudge.Scenario;
import dev.nudge.simpy.ProgramRunner;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A model made from a seed, whose PEs run random programs of activities and talk over links and over networks that span
 * groups. Handlers among them set and cancel timers and wait for the ends of instants, and the run may end on a condition.
 */
final class RandomSites implements Scenario {
    private static final long[][] LATENCIES = {{0, 1, 3}, {1}, {2, 5}, {0, 4, 4, 4}, {7}};

    private final long seed;

    RandomSites(long seed) {
        this.seed = seed;
    }

    @Override
    public void build(Model model, Parameters parameters) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Group> groups = IntStream.range(0, random.nextInt(1, 4))
                .mapToObj(group -> model.group("group" + group, random.nextInt(1, 4)))
                .toList();
        Metric steps = model.counter("steps");
        long[] memory = new long[groups.stream().mapToInt(Group::size).sum()];
        model.output("memory", _ -> memory);
        model.warmUp(random.nextInt(3));
        if (random.nextInt(4) == 0) {
            model.until(random.nextInt(40));
        }
        if (random.nextInt(3) == 0) {
            int enough = random.nextInt(40 * memory.length);
            model.stopWhen(random.nextInt(1, 9), () -> model.total(steps) >= enough || memory[0] % 17 == 3);
        }
        phase(model, random, groups, memory, steps);
        if (random.nextInt(5) == 0) {
            model.then(() -> phase(model, random, groups, memory, steps));
        }
    }

    private static void phase(Model model, SplittableRandom random, List<Group> groups, long[] memory, Metric steps) {
        long[] latencies = LATENCIES[random.nextInt(LATENCIES.length)];
        Map<Pe, Site> sites = new LinkedHashMap<>();
        for (Group group : groups) {
            List<Site> members = new ArrayList<>();
            for (int index = 0; index < group.size(); index++) {
                members.add(new Site(random.nextLong(), memory, sites.size(), steps));
                sites.put(group.get(index), members.getLast());
            }
            if (random.nextBoolean()) {
                group.handlerPerPe(pe -> members.get(pe.index()).startHandler(pe));
            } else {
                group.server(pe -> members.get(pe.index()).run(pe));
            }
        }
        List<Pe> pes = List.copyOf(sites.keySet());
        for (int count = random.nextInt(3 * pes.size()); count > 0; count--) {
            Pe from = pes.get(random.nextInt(pes.size()));
            Pe to = pes.get(random.nextInt(pes.size()));
            Link<Long> link = model.link(from, to, latencies[random.nextInt(latencies.length)]);
            sites.get(from).outputs.add(link);
            sites.get(to).inputs.add(link);
        }
        for (int count = random.nextInt(3); count > 0; count--) {
            List<Group> joined = new ArrayList<>(groups);
            Collections.shuffle(joined, random);
            Network<Long> network = model.network(
                    joined.subList(0, random.nextInt(joined.size()) + 1), latencies[random.nextInt(latencies.length)]);
            for (int address = 0; address < network.members().size(); address++) {
                sites.get(network.members().get(address)).networks.add(network);
            }
        }
    }

    /** One PE in one phase. What it does depends on all that it has seen. */
    private static final class Site {
        final List<Link<Long>> outputs = new ArrayList<>();
        final List<Link<Long>> inputs = new ArrayList<>();
        final List<Network<Long>> networks = new ArrayList<>();

        private final ProgramRunner program;
        private final long[] memory;
        private final int self;
        private final Metric steps;
        private Awaitable<Long> timer;
        private int actsLeft = 40;

        Site(long seed, long[] memory, int self, Metric steps) {
            this.program = new ProgramRunner(seed);
            this.memory = memory;
            this.self = self;
            this.steps = steps;
        }

        /** It is a plain process until it first waits, and so may be far ahead when it spawns. */
        void run(ProcessContext pe) {
            send(pe);
            pe.hold(choose(pe, 6));
            program.start(pe, this::afterStep);
            for (int reads = choose(pe, 8); reads > 0; reads--) {
                read(pe);
            }
        }

        Handler<Long> startHandler(Context start) {
            boolean hasProgram = choose(start, 3) > 0;
            if (hasProgram) {
                program.start(start, this::afterStep);
            }
            start.timer(choose(start, 5), 0);
            return (pe, message) -> {
                remember(message);
                act(pe);
                act(pe);
                if (hasProgram && choose(pe, 4) == 0) {
                    program.interrupt(memory[self]);
                }
            };
        }

        private void afterStep(ProcessContext pe) {
            remember(program.trace.isEmpty() ? 0 : program.trace.getLast().hashCode());
            act(pe);
            if (choose(pe, 4) == 0) {
                read(pe);
            }
        }

        private void act(Context pe) {
            pe.add(steps, 1);
            remember(pe.now());
            switch (actsLeft-- > 0 ? choose(pe, 6) : -1) {
                case 0, 1, 2 -> send(pe);
                case 3 -> timer = pe.schedule(choose(pe, 3) == 0 ? 50 : choose(pe, 6), this::act);
                case 4 -> remember(timer != null && timer.cancel() ? 1 : 0);
                case 5 -> pe.atEndOfInstant(this::act);
                default -> {}
            }
        }

        private void send(Context pe) {
            int way = choose(pe, outputs.size() + networks.size() + 1);
            if (way < outputs.size()) {
                pe.send(outputs.get(way), memory[self]);
            } else if (way < outputs.size() + networks.size()) {
                Network<Long> network = networks.get(way - outputs.size());
                pe.send(network, choose(pe, network.members().size()), memory[self], choose(pe, 3));
            }
        }

        private void read(ProcessContext pe) {
            switch (choose(pe, 4)) {
                case 0 -> pe.readAny(inputs, choose(pe, 5)).ifPresent(this::remember);
                case 1 ->
                    networks.forEach(
                            network -> pe.receive(network, choose(pe, 5)).ifPresent(this::remember));
                case 2 -> {
                    if (!inputs.isEmpty()) {
                        remember(pe.readLong(inputs.get(choose(pe, inputs.size()))));
                    }
                }
                default -> {
                    List<Awaitable<Message<Long>>> reads = Stream.concat(
                                    inputs.stream().map(pe::requestRead),
                                    networks.stream().map(pe::requestReceive))
                            .toList();
                    pe.anyOf(reads).await(choose(pe, 9));
                    reads.stream().filter(Awaitable::isDone).forEach(read -> remember(read.value()));
                }
            }
        }

        private void remember(Message<Long> message) {
            remember(message.longValue() + message.time() * 7 + message.sender());
        }

        private void remember(long value) {
            memory[self] = memory[self] * 31 + value;
        }

        private int choose(Context pe, int bound) {
            return Math.floorMod(pe.random().nextLong() + memory[self], bound);
        }
    }
}

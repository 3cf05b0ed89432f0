package dev.nudge.proof;

import dev.nudge.Group;
import dev.nudge.Link;
import dev.nudge.Message;
import dev.nudge.Model;
import dev.nudge.Network;
import dev.nudge.Parameters;
import dev.nudge.ProcessContext;
import dev.nudge.Scenario;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Traders pass many offers round, and now and then leave some unread to ask a clerk and wait for its answer. */
record RandomMarket(long seed) implements Scenario {
    private static final long[] LATENCIES = {0, 1, 30, 100, 100};

    @Override
    public void build(Model model, Parameters parameters) {
        SplittableRandom random = new SplittableRandom(seed);
        Group traders = model.group("trader", random.nextInt(4, 24));
        Group clerks = model.group("clerk", traders.size());
        List<Network<Object>> networks = IntStream.range(0, random.nextInt(4) == 0 ? 2 : 1)
                .mapToObj(_ -> model.<Object>network(traders, LATENCIES[random.nextInt(LATENCIES.length)]))
                .toList();
        List<Link<Long>> questions = join(model, traders, clerks, random.nextInt(60));
        List<Link<Long>> answers = join(model, clerks, traders, random.nextInt(1, 60));
        int offers = random.nextInt(1, random.nextInt(8) == 0 ? 120 : 20);
        model.until(20_000 / (offers + 5));
        clerks.<Long>handler((pe, question) -> pe.send(answers.get(pe.index()), question.longValue()));
        traders.server(pe -> {
            for (long offer = 0; offer < offers; offer++) {
                pass(pe, networks, offer);
            }
            while (pe.random().nextInt(1000) > 0) {
                long value = take(pe, oneOf(pe, networks))
                        .map(offer -> Long.parseLong(offer.payload().toString()))
                        .orElse(-1L);
                if (pe.random().nextInt(20) == 0) {
                    pe.send(questions.get(pe.index()), value);
                    value = pe.readLong(answers.get(pe.index()));
                } else if (pe.random().nextInt(20) == 0) {
                    pe.hold(pe.random().nextInt(50));
                }
                pass(pe, networks, value + pe.now());
            }
        });
    }

    private static List<Link<Long>> join(Model model, Group from, Group to, long latency) {
        return IntStream.range(0, from.size())
                .mapToObj(index -> model.<Long>link(from.get(index), to.get(index), latency))
                .toList();
    }

    private static Optional<Message<Object>> take(ProcessContext pe, Network<Object> network) {
        return pe.random().nextInt(10) == 0
                ? pe.receive(network, pe.random().nextInt(40))
                : Optional.of(pe.receive(network));
    }

    /** The next value passed on shows whether an object was the right one. */
    private static void pass(ProcessContext pe, List<Network<Object>> networks, long value) {
        Network<Object> network = oneOf(pe, networks);
        Object payload = pe.random().nextInt(4) == 0 ? Long.toString(value) : Long.valueOf(value);
        pe.send(
                network,
                pe.random().nextInt(network.members().size()),
                payload,
                25L * pe.random().nextInt(6));
    }

    private static Network<Object> oneOf(ProcessContext pe, List<Network<Object>> networks) {
        return networks.get(pe.random().nextInt(networks.size()));
    }
}

package dev.nudge.models;

import dev.nudge.Context;
import dev.nudge.Group;
import dev.nudge.Model;
import dev.nudge.Network;
import dev.nudge.Parameters;
import dev.nudge.RandomStream;
import dev.nudge.Scenario;

/** PHOLD: a fixed population of messages, each sent on after a random delay, sometimes to another PE. */
public final class Phold implements Scenario {
    @Override
    public void build(Model model, Parameters parameters) {
        Group pes = model.group("pe", parameters.integer("pes", 1024, 1, Integer.MAX_VALUE));
        int population = parameters.integer("population", 16);
        Traffic traffic = new Traffic(
                model.network(pes, parameters.ticks("lookahead", 1_000_000)),
                pes.size(),
                population,
                parameters.ticks("mean", 1_000_000),
                parameters.number("remote", 0.25, 0, 1),
                parameters.integer("work", 0));
        model.until(1_000_000_000);

        if (parameters.choice("style", "handler", "process").equals("handler")) {
            pes.handler(traffic::start, (pe, message) -> traffic.forward(pe, message.longValue()));
        } else {
            pes.server(pe -> {
                traffic.start(pe);
                while (true) {
                    traffic.forward(pe, pe.receive(traffic.network()).longValue());
                }
            });
        }
    }

    private record Traffic(Network<Long> network, int pes, int population, double mean, double remote, int work) {
        void start(Context pe) {
            for (long message = 0; message < population; message++) {
                pe.send(network, pe.index(), message, delay(pe.random()));
            }
        }

        /** The mixed value travels on as the payload, so the work shows in the digest and cannot be optimised away. */
        void forward(Context pe, long value) {
            for (int round = 0; round < work; round++) {
                value = (value ^ (value >>> 29)) * 0xBF58476D1CE4E5B9L + 1;
            }
            RandomStream random = pe.random();
            int target = random.nextDouble() < remote ? random.nextInt(pes) : pe.index();
            pe.send(network, target, value, delay(random));
        }

        private long delay(RandomStream random) {
            return (long) (mean * random.nextExponential());
        }
    }
}

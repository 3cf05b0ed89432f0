package dev.nudge.sweep;

import dev.nudge.Link;
import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Pe;
import dev.nudge.Scenario;

/**
 * An M/M/1 queue with a mean service time of 1 ms, so that the mean response is 1 / (1 - load) ms. The stored samples
 * were made from it: its results must not change.
 */
public final class SingleServer implements Scenario {
    private static final long MS = 1_000_000;

    @Override
    public void build(Model model, Parameters parameters) {
        double load = parameters.number("load", 0.5, 0.01, 0.99);
        int customers = parameters.integer("customers", 200);
        int warmUp = parameters.integer("warmUp", 0);
        model.unit("ms", MS);
        Pe source = model.pe("source");
        Pe server = model.pe("server");
        Link<Long> queue = model.link(source, server, MS);
        Metric response = model.histogram("response", 2).inTicks();
        Metric served = model.counter("served");

        source.handler(pe -> pe.timer(0, 0L), (pe, timer) -> {
            if (timer.longValue() < warmUp + customers) {
                pe.send(queue, timer.longValue());
                pe.timer(Math.round(pe.random().exponential(MS / load)), timer.longValue() + 1);
            }
        });
        long[] freeAt = {0};
        server.handler((pe, customer) -> {
            freeAt[0] = Math.max(freeAt[0], pe.now()) + Math.round(pe.random().exponential(MS));
            if (customer.longValue() >= warmUp) {
                pe.record(response, freeAt[0] - pe.now());
                pe.add(served, 1);
            }
        });
        model.output("meanResponse", result -> result.metric("response").mean() / MS);
    }
}

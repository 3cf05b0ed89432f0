package dev.nudge.perf;

import dev.nudge.Group;
import dev.nudge.Link;
import dev.nudge.Model;
import dev.nudge.Network;
import dev.nudge.Parameters;
import dev.nudge.Scenario;
import dev.nudge.text.Keywords;
import java.util.stream.IntStream;

/** A {@link Shape} as a user would write it for Nudge. */
public final class Variant implements Scenario {
    private static final int LIGHT_WORK = 60;

    private record Parcel(long hops) {}

    @Override
    public void build(Model model, Parameters parameters) {
        Shape shape = Keywords.parse("shape", parameters.text("shape", "ties"), Shape.values());
        Group pes = model.group("pe", shape.pes);
        Network<Object> network = model.network(pes, shape.lookahead);
        Link<Long> aside = model.link(pes.get(0), pes.get(shape == Shape.ZERO_LINK ? shape.pes - 1 : 0), 0);
        pes.<Object>handler(
                pe -> IntStream.range(0, shape.population)
                        .forEach(i -> pe.send(network, pe.index(), payload(shape, 0), shape.delay(pe.random()))),
                (pe, message) -> {
                    if (shape == Shape.ZERO_LINK && message.cameBy(aside)) {
                        return;
                    }
                    long value = shape == Shape.OBJECTS ? ((Parcel) message.payload()).hops() + 1 : message.longValue();
                    int rounds = shape != Shape.SKEWED ? 0 : pe.index() < shape.pes / 10 ? 81 * LIGHT_WORK : LIGHT_WORK;
                    for (int round = 0; round < rounds; round++) {
                        value = (value ^ (value >>> 29)) * 0x9E3779B97F4A7C15L + 1;
                    }
                    if (shape == Shape.ZERO_LINK && pe.index() == 0) {
                        pe.send(aside, value);
                    }
                    pe.send(
                            network,
                            shape.target(pe.index(), pe.random()),
                            payload(shape, value),
                            shape.delay(pe.random()));
                });
    }

    private static Object payload(Shape shape, long value) {
        return shape == Shape.OBJECTS ? new Parcel(value) : Long.valueOf(value);
    }
}

package dev.nudge.engine.tuner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Group;
import dev.nudge.engine.plan.Layout;
import dev.nudge.engine.plan.Partitioner;
import dev.nudge.engine.plan.TrafficSample;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.ModelSpec;
import dev.nudge.engine.spec.Wiring;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TrafficSamplerTest {
    private static final int SIDE = 32;
    private static final int PES = SIDE * SIDE;
    private static final int WORKERS = 32;

    private final Wiring wiring = network();
    private final float[] load = evenLoad();

    @Test
    void aStencilsNeighboursAreBroughtTogether() {
        TrafficSampler sampler = sample((pe, pause) -> switch (pause % 4) {
            case 0 -> pe / SIDE * SIDE + (pe + 1) % SIDE;
            case 1 -> pe / SIDE * SIDE + (pe + SIDE - 1) % SIDE;
            case 2 -> (pe + SIDE) % PES;
            default -> (pe + PES - SIDE) % PES;
        });
        Layout inOrder = Partitioner.cut(wiring, load, WORKERS, WORKERS, Settings.DEFAULTS);
        Layout regrouped = Partitioner.recut(wiring, load, sampler.sample(), null, WORKERS, WORKERS, Settings.DEFAULTS);

        assertThat(sampler.savingOver(inOrder)).isPositive().isGreaterThan(sampler.savingOver(regrouped));
    }

    @Test
    void randomTrafficGivesThePartitionerNothingToSearch() {
        SplittableRandom random = new SplittableRandom(1);

        assertThat(sample((pe, pause) -> random.nextInt(PES)).sample()).isSameAs(TrafficSample.NONE);
    }

    private TrafficSampler sample(IntBinaryOperator partner) {
        TrafficSampler sampler = new TrafficSampler(wiring, Settings.DEFAULTS);
        int port = wiring.networks().getFirst().port();
        IntStream.range(0, 10)
                .forEach(pause -> sampler.observe(sink -> {
                    for (int pe = 0; pe < PES; pe++) {
                        sink.add(
                                0,
                                Event.route(0, partner.applyAsInt(pe, pause), Event.LONG, port),
                                Event.origin(pe, pause),
                                0);
                    }
                }));
        return sampler;
    }

    private static float[] evenLoad() {
        float[] ones = new float[PES];
        Arrays.fill(ones, 1);
        return ones;
    }

    private static Wiring network() {
        ModelSpec model = new ModelSpec();
        Group pes = model.group("pe", PES);
        model.network(pes, 10);
        pes.handler((pe, message) -> {});
        return model.seal();
    }
}

package dev.nudge.engine.kernel;

import static dev.nudge.engine.spec.Event.ROUTE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Group;
import dev.nudge.engine.plan.Layout;
import dev.nudge.engine.plan.Partitioner;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.ModelSpec;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The two partitions of a pipeline, of which the first sends a message at every tick. */
class PacerTest {
    private static final long ROUTE = Event.route(0, 1, Event.LONG, 1);
    private static final int ALLOWANCE = 1 << 16;

    private final Layout layout = pipeline();
    private long slowest;
    private long time;

    @Test
    void aSourceGoesOnWhenItsReaderIsHalfwayAndIsNeverFurtherAhead() {
        Pacer source = pacerOf(0);
        for (int hold = 0; hold < 5; hold++) {
            sendUntilHeld(source);
            assertThat(time - slowest).isBetween(ALLOWANCE - 10L, ALLOWANCE + 10L);

            slowest += ALLOWANCE / 4;
            assertThat(source.allowsWork()).isFalse();
            slowest += ALLOWANCE / 4 + 2;
            assertThat(source.allowsWork()).isTrue();
        }
    }

    @Test
    void aSourceThatStaysAtOneTimeWaitsForAFlush() {
        Pacer source = pacerOf(0);
        do {
            source.exported(ROUTE);
        } while (!source.startsHolding(0, 0));

        assertThat(source.allowsWork()).isFalse();
        source.release();
        assertThat(source.allowsWork()).isTrue();
    }

    @Test
    void aStageMayPassOnAllThatItWasSentAtOnce() {
        Pacer stage = pacerOf(1);
        IntStream.range(0, 2 * ALLOWANCE).forEach(_ -> stage.imported(ROUTE));
        assertThat(stage.startsHolding(2 * ALLOWANCE, 0)).isFalse();
        IntStream.range(0, 2 * ALLOWANCE).forEach(_ -> stage.exported(ROUTE));

        assertThat(stage.startsHolding(0, 1)).isFalse();
    }

    private void sendUntilHeld(Pacer source) {
        do {
            source.exported(ROUTE);
        } while (!source.startsHolding(0, ++time));
    }

    private Pacer pacerOf(int pe) {
        return new Pacer(layout, layout.partitionOf(pe), () -> slowest, Settings.DEFAULTS);
    }

    private static Layout pipeline() {
        ModelSpec model = new ModelSpec();
        Group stages = model.group("stage", 2);
        model.link(stages.get(0), stages.get(1), 1);
        stages.handler((pe, message) -> {});
        return Partitioner.cut(model.seal(), new float[] {1, 1}, 2, 2, Settings.DEFAULTS);
    }
}

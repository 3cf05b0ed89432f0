package dev.nudge.engine.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Group;
import dev.nudge.Model;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.ModelSpec;
import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PartitionerTest {
    private static Layout cut(int pes, int partitions, IntUnaryOperator load, BiConsumer<Model, Group> wire) {
        ModelSpec model = new ModelSpec();
        Group group = model.group("pe", pes);
        group.handler((pe, message) -> {});
        wire.accept(model, group);
        float[] loads = new float[pes];
        IntStream.range(0, pes).forEach(pe -> loads[pe] = load.applyAsInt(pe));
        return Partitioner.cut(model.seal(), loads, partitions, 2, Settings.DEFAULTS);
    }

    @Test
    void zeroLatencyIsNeverCut() {
        Layout layout = cut(6, Settings.PER_PE, pe -> 1, (model, group) -> model.link(group.get(0), group.get(5), 0));
        assertThat(layout.partitions()).isEqualTo(5);
        assertThat(layout.partitionOf(0)).isEqualTo(layout.partitionOf(5));
    }

    @Test
    void longLatenciesAreCutFirst() {
        Layout layout = cut(
                40,
                2,
                pe -> 1,
                (model, group) -> IntStream.range(0, 40)
                        .forEach(pe -> model.link(group.get(pe), group.get((pe + 1) % 40), pe % 20 == 7 ? 1000 : 1)));
        assertThat(layout.lookahead()).isEqualTo(1000);
        assertThat(layout.sizeOf(0)).isEqualTo(20);
    }

    @Test
    void neighboursDeclaredFarApartStayTogether() {
        Layout layout = cut(
                101,
                2,
                pe -> 1,
                (model, group) -> IntStream.range(0, 101)
                        .forEach(pe -> model.link(group.get(pe), group.get((pe + 37) % 101), 5)));
        assertThat(layout.channels()).flatMap(Channel::links).hasSize(2);
    }

    @Test
    void theLoadIsBalancedAndNotTheCount() {
        assertThat(cut(100, 2, pe -> pe < 10 ? 81 : 1, (model, group) -> {}).sizeOf(0))
                .isBetween(5, 6);
    }
}

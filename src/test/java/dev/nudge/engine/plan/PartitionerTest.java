package dev.nudge.engine.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Group;
import dev.nudge.Model;
import dev.nudge.engine.run.settings.Disturbance;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.ModelSpec;
import dev.nudge.engine.spec.Time;
import dev.nudge.engine.spec.Wiring;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PartitionerTest {
    private static final int SIDE = 48;
    private static final int CELLS = SIDE * SIDE;

    private static Wiring wiring(int pes, BiConsumer<Model, Group> wire) {
        ModelSpec model = new ModelSpec();
        Group group = model.group("pe", pes);
        group.handler((pe, message) -> {});
        wire.accept(model, group);
        return model.seal();
    }

    private static float[] loads(int pes, IntUnaryOperator load) {
        float[] loads = new float[pes];
        IntStream.range(0, pes).forEach(pe -> loads[pe] = load.applyAsInt(pe));
        return loads;
    }

    private static Layout cut(int pes, int partitions, IntUnaryOperator load, BiConsumer<Model, Group> wire) {
        return Partitioner.cut(wiring(pes, wire), loads(pes, load), partitions, 2, Settings.DEFAULTS);
    }

    private static void joinBothWays(Model model, Group group, int a, int b, long latency) {
        model.link(group.get(a), group.get(b), latency);
        model.link(group.get(b), group.get(a), latency);
    }

    /** The cell to the right (direction 0) or below (1) on a torus. */
    private static int neighbour(int cell, int direction) {
        return direction == 0 ? cell - cell % SIDE + (cell + 1) % SIDE : (cell + SIDE) % CELLS;
    }

    private static void torus(Model model, Group group) {
        for (int edge = 0; edge < 2 * CELLS; edge++) {
            joinBothWays(model, group, edge / 2, neighbour(edge / 2, edge % 2), 10);
        }
    }

    private static long torusEdgesCut(Layout layout) {
        return IntStream.range(0, 2 * CELLS)
                .filter(edge -> layout.partitionOf(edge / 2) != layout.partitionOf(neighbour(edge / 2, edge % 2)))
                .count();
    }

    private static int linksCut(Layout layout) {
        return layout.channels().stream()
                .mapToInt(channel -> channel.links().size())
                .sum();
    }

    private static double imbalance(Layout layout, float[] load) {
        int[] partitionOf =
                IntStream.range(0, load.length).map(layout::partitionOf).toArray();
        return Loads.heaviest(Loads.byGroup(load, partitionOf, layout.partitions()))
                * layout.partitions()
                / Loads.total(load);
    }

    private static void assertInOrder(Layout layout, int pes) {
        assertThat(IntStream.range(0, pes).map(layout::partitionOf).toArray()).isSorted();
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

    @Test
    void aTorusIsCutIntoBlocksWhoseNumbersFollowEachOther() {
        Layout layout = cut(CELLS, 16, pe -> 1, PartitionerTest::torus);
        assertThat(torusEdgesCut(layout)).isLessThan(10 * SIDE); // squares cut 8 sides' worth, and stripes 16
        assertThat(imbalance(layout, loads(CELLS, pe -> 1))).isLessThanOrEqualTo(1.03);
        assertThat(layout.channels())
                .filteredOn(channel ->
                        channel.readers().getFirst() == channel.writers().getFirst() + 1)
                .hasSizeGreaterThanOrEqualTo(14);
    }

    @Test
    void aTreeIsCutIntoSubtrees() {
        Layout layout = cut(
                4095,
                8,
                pe -> 1,
                (model, group) ->
                        IntStream.range(1, 4095).forEach(pe -> model.link(group.get((pe - 1) / 2), group.get(pe), 1)));
        assertThat(linksCut(layout)).isLessThan(16);
    }

    @Test
    void theOrderOfDeclarationIsKeptWhenItIsAsGood() {
        assertInOrder(cut(CELLS, 2, pe -> 1, PartitionerTest::torus), CELLS);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aOneWayCutBeatsATwoWayCutOfHalfTheSize(boolean oneWay) {
        // 10 stages of 20 lanes. Cutting between stages parts 20 pairs, and between lanes 10.
        Layout layout = cut(200, 2, pe -> 1, (model, group) -> {
            for (int pe = 0; pe < 200; pe++) {
                if (pe % 20 < 19) {
                    joinBothWays(model, group, pe, pe + 1, 1);
                }
                if (pe < 180) {
                    model.link(group.get(pe), group.get(pe + 20), 1);
                    model.link(group.get(oneWay ? pe : pe + 20), group.get(oneWay ? pe + 20 : pe), 1);
                }
            }
        });
        assertThat(linksCut(layout)).isEqualTo(oneWay ? 40 : 20);
    }

    @Test
    void aFewShortLinksAreAvoidedAndTheEstimateKnowsIt() {
        Wiring wiring = wiring(CELLS, (model, group) -> {
            torus(model, group);
            IntStream.range(0, 20).forEach(pe -> model.link(group.get(pe), group.get(CELLS / 2 + 7 * pe), 1));
        });
        float[] load = loads(CELLS, pe -> 1);
        assertThat(Partitioner.cut(wiring, load, 8, 8, Settings.DEFAULTS).lookahead())
                .isEqualTo(10);
        assertThat(Partitioner.lookaheadAmong(wiring, load, 8)).isEqualTo(10);
        assertThat(Partitioner.lookaheadAmong(wiring, load, CELLS)).isEqualTo(1);
        assertThat(Partitioner.lookaheadAmong(wiring, load, 1)).isEqualTo(Time.NEVER);
    }

    @Test
    void anIdleLinkIsCutBeforeABusyOne() {
        Layout layout = cut(
                40,
                2,
                pe -> pe % 20 == 10 ? 1 : 1000,
                (model, group) ->
                        IntStream.range(0, 40).forEach(pe -> joinBothWays(model, group, pe, (pe + 1) % 40, 1)));
        assertThat(layout.channels())
                .flatMap(Channel::links)
                .hasSize(4)
                .allMatch(link -> link.sender() % 20 == 10 || link.receiver() % 20 == 10);
    }

    @Test
    void aRecutRestoresTheBalanceWithFewMoves() {
        Wiring wiring = wiring(CELLS, PartitionerTest::torus);
        float[] even = loads(CELLS, pe -> 10);
        Layout before = Partitioner.cut(wiring, even, 16, 16, Settings.DEFAULTS);
        assertThat(Partitioner.recut(wiring, even, TrafficSample.NONE, before, 16, 16, Settings.DEFAULTS)
                        .placesAs(before))
                .isTrue();

        float[] skewed = loads(CELLS, pe -> before.partitionOf(pe) == 5 ? 15 : 10);
        Layout after = Partitioner.recut(wiring, skewed, TrafficSample.NONE, before, 16, 16, Settings.DEFAULTS);
        assertThat(imbalance(after, skewed)).isLessThan(1.04);
        assertThat(IntStream.range(0, CELLS)
                        .filter(pe -> before.partitionOf(pe) != after.partitionOf(pe))
                        .count())
                .isLessThan(CELLS / 10);
        assertThat(torusEdgesCut(after)).isLessThan(11 * SIDE);
    }

    private static Layout cutNetwork(IntUnaryOperator receiverOfMessage) {
        Wiring wiring = wiring(CELLS, (model, group) -> model.network(group, 10));
        TrafficSample sample = new TrafficSample(TrafficSample.capacityFor(CELLS));
        for (int message = 0; !sample.isFull(); message++) {
            sample.add(message / 2 % CELLS, receiverOfMessage.applyAsInt(message));
        }
        float[] load = loads(CELLS, pe -> 1);
        Layout blind = Partitioner.cut(wiring, load, 16, 16, Settings.DEFAULTS);
        return Partitioner.recut(wiring, load, sample, blind, 16, 16, Settings.DEFAULTS);
    }

    @Test
    void measuredTrafficBringsAStencilsNeighboursTogether() {
        assertThat(torusEdgesCut(cutNetwork(message -> neighbour(message / 2 % CELLS, message % 2))))
                .isLessThan(11 * SIDE);
    }

    @Test
    void randomTrafficLeavesTheOrderAlone() {
        SplittableRandom random = new SplittableRandom(1);
        assertInOrder(cutNetwork(_ -> random.nextInt(CELLS)), CELLS);
    }

    @Test
    void anyGraphGetsASoundAndRepeatableLayoutAtAnyThresholds() {
        for (int seed = 0; seed < 1500; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Settings settings = Settings.DEFAULTS.withDisturbance(new Disturbance(seed, 1, 0, 0, 0, seed % 3 / 2.0));
            int pes = 2 + random.nextInt(seed % 10 == 0 ? 200 : 20);
            long[] latencies = {0, 1, 3, 3, 100, 100, 100, 1000, 1000, Time.NEVER};
            Wiring wiring = wiring(pes, (model, group) -> {
                int hubs = 1 + random.nextInt(pes);
                for (int link = random.nextInt(3 * pes); link > 0; link--) {
                    model.link(
                            group.get(random.nextInt(hubs)),
                            group.get(random.nextInt(pes)),
                            latencies[random.nextInt(10)]);
                }
                if (random.nextInt(4) == 0) {
                    model.network(group, latencies[random.nextInt(10)]);
                }
            });
            TrafficSample sample = new TrafficSample(random.nextInt(4 * pes));
            while (!sample.isFull()) {
                sample.add(random.nextInt(pes), random.nextInt(pes));
            }
            int wanted = 2 + random.nextInt(9);
            int spread = 1 + random.nextInt(30);
            int possible = Partitioner.cut(wiring, loads(pes, pe -> 1), Settings.PER_PE, 3, settings)
                    .partitions();
            Layout previous = null;
            for (int round = 0; round < 2; round++) {
                float[] load = loads(pes, pe -> 1 << random.nextInt(spread));
                Layout layout = Partitioner.recut(wiring, load, sample, previous, wanted, 3, settings);
                String which = "seed " + seed;
                assertThat(layout.partitions()).as(which).isEqualTo(Math.min(wanted, possible));
                assertThat(IntStream.range(0, layout.partitions())
                                .map(layout::sizeOf)
                                .min()
                                .orElseThrow())
                        .as(which)
                        .isPositive();
                assertThat(layout.lookahead()).as(which).isPositive();
                assertThat(layout.placesAs(Partitioner.recut(wiring, load, sample, previous, wanted, 3, settings)))
                        .as(which)
                        .isTrue();
                previous = layout;
            }
        }
    }
}

package dev.nudge.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.nudge.Group;
import dev.nudge.Protocol;
import dev.nudge.Result;
import dev.nudge.Scenario;
import dev.nudge.Simulation;
import dev.nudge.Topology;
import dev.nudge.engine.spec.ModelSpec;
import dev.nudge.proof.Answer;
import dev.nudge.proof.Ways;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BundledModelsTest {
    private static List<Long> counts(Result result, String phase) {
        Map<String, Long> counters = result.phases().stream()
                .filter(each -> each.name().equals(phase))
                .findFirst()
                .orElseThrow()
                .counters();
        return List.of(counters.get("reads"), counters.get("pokesSent"));
    }

    private static Simulation eager(Scenario scenario, int workers) {
        return Simulation.of(scenario)
                .protocol(Protocol.POKE_EAGER)
                .partitionPerPe()
                .workers(workers);
    }

    @ParameterizedTest
    @CsvSource({"1024,16,1000000,100000000", "1024,1,10000,300000000", "20000,1,1000000,20000000"})
    void pholdCountsFollowTheFormulaInBothStyles(int pes, int population, long lookahead, long until) {
        Simulation phold = Simulation.of(new Phold())
                .set("pes", pes)
                .set("population", population)
                .set("lookahead", lookahead)
                .until(until);
        Result result = phold.workers(2).run();
        double n = (double) pes * population;
        double m = 1e6;
        double mu = m + lookahead;
        assertThat((double) result.events())
                .isCloseTo(
                        n * (until / mu + (m * m - mu * mu) / (2 * mu * mu)),
                        within(4 * m * Math.sqrt(n * until / (mu * mu * mu))));
        assertThat(Answer.of(phold.set("style", "process").run()))
                .isEqualTo(Answer.of(result))
                .isEqualTo(Answer.of(phold.protocol(Protocol.SEQUENTIAL).run()));
    }

    @Test
    void everyBundledModelGivesOneAnswer() {
        Stream.of(new Matmul(), new Jacobi(), new Airports()).forEach(Ways::agreed);
        Simulation ring = Simulation.of(new Ring()).until(100_000_000);
        assertThat(Answer.of(ring.workers(3).run()))
                .isEqualTo(Answer.of(ring.protocol(Protocol.SEQUENTIAL).run()));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7})
    void pokersPlainCountsHold(int workers) {
        Result matmul = eager(new Matmul(), workers).run();
        assertThat(counts(matmul, "multiply")).containsExactly(1024L, 4352L);
        assertThat(matmul.phases().getLast().counters("cell[9]"))
                .containsEntry("reads", 16L)
                .containsEntry("pokesSent", 68L);
        Result jacobi = eager(new Jacobi(), workers).run();
        assertThat(counts(jacobi, "compute")).containsExactly(8960L, 32_544L);
        assertThat(counts(jacobi, "aggregate")).containsExactly(63L, 315L);
    }

    @ParameterizedTest
    @ValueSource(longs = {2, 3, 5})
    void otherSizesGiveWhatTheWiringImplies(long side) {
        assertThat(counts(eager(new Matmul(), 2).set("side", side).run(), "multiply"))
                .containsExactly(2 * side * side * side, 4 * side * side * (2 * side + 1));
        long links = 4 * side * (side - 1);
        long squaredDegrees = 4 * 4 + 4 * (side - 2) * 9 + (side - 2) * (side - 2) * 16;
        assertThat(counts(
                        eager(new Jacobi(), 2)
                                .set("side", side)
                                .set("block", 3)
                                .set("iterations", 2)
                                .run(),
                        "compute"))
                .containsExactly(6 * links, 6 * squaredDegrees + links);
    }

    @ParameterizedTest
    @CsvSource({"1,plain", "2,multi", "7,plain", "7,multi"})
    void matmulEqualsADirectProduct(int side, String read) {
        Map<String, Object> outputs = Simulation.of(new Matmul())
                .set("side", side)
                .set("read", read)
                .workers(2)
                .run()
                .outputs();
        assertThat((double) outputs.get("maxError")).isLessThan(1e-14);
        assertThat((double) outputs.get("norm")).isPositive();
    }

    @ParameterizedTest
    @CsvSource({"1,5,plain", "3,2,plain", "3,2,multi", "4,1,multi"})
    void jacobiEqualsASequentialSolver(int side, int block, String read) {
        int size = side * block;
        double[][] grid = new double[size + 2][size + 2];
        Arrays.fill(grid[0], 1);
        double change = 1;
        long sweeps = 0;
        for (; sweeps % 10 != 0 || change >= 1e-4; sweeps++) {
            double[][] old = Arrays.stream(grid).map(double[]::clone).toArray(double[][]::new);
            change = 0;
            for (int row = 1; row <= size; row++) {
                for (int column = 1; column <= size; column++) {
                    grid[row][column] =
                            (old[row - 1][column] + old[row + 1][column] + old[row][column - 1] + old[row][column + 1])
                                    / 4;
                    change = Math.max(change, Math.abs(grid[row][column] - old[row][column]));
                }
            }
        }
        Map<String, Object> outputs = Simulation.of(new Jacobi())
                .set("side", side)
                .set("block", block)
                .set("read", read)
                .set("rounds", 1000)
                .set("tolerance", 1e-4)
                .workers(2)
                .run()
                .outputs();
        assertThat(outputs).containsEntry("maxChange", change).containsEntry("rounds", sweeps / 10);
        assertThat((double) outputs.get("mean"))
                .isCloseTo(
                        Arrays.stream(grid)
                                        .skip(1)
                                        .flatMapToDouble(Arrays::stream)
                                        .sum()
                                / size
                                / size,
                        within(1e-12));
    }

    @Test
    void topologiesNameTheirPorts() {
        ModelSpec model = new ModelSpec();
        Group pes = model.group("pe", 8);
        assertThat(Topology.ring(model, pes, 1).out(7, "right").to().index()).isZero();
        assertThat(Topology.mesh(model, pes, 4, 1).ports(3)).containsExactlyInAnyOrder("west", "south");
        assertThat(Topology.torus(model, pes, 4, 1).in(3, "east").from().index())
                .isZero();
        assertThat(Topology.tree(model, pes, 3, 1).out(1, "child2").to().index())
                .isEqualTo(6);
        assertThat(Topology.hypercube(model, pes, 1).out(5, "dim1").to().index())
                .isEqualTo(7);
        assertThatThrownBy(() -> Topology.mesh(model, pes, 3, 1)).hasMessageContaining("do not fill rows of 3");
    }
}

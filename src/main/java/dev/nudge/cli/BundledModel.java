package dev.nudge.cli;

import dev.nudge.Scenario;
import dev.nudge.models.Airports;
import dev.nudge.models.Jacobi;
import dev.nudge.models.Matmul;
import dev.nudge.models.Phold;
import dev.nudge.models.Ring;
import dev.nudge.models.fabric.FabricScenario;
import dev.nudge.models.fabric.Tooling;
import dev.nudge.text.Keywords;
import java.util.Arrays;
import java.util.List;

/** The models that come with Nudge. */
enum BundledModel {
    PHOLD("The standard benchmark: a fixed population of messages hops between PEs"),
    RING("A ring of processes that pass tokens on"),
    MATMUL("A systolic matrix product on a torus"),
    JACOBI("Laplace's equation: a mesh phase and a tree phase, until it settles"),
    AIRPORTS("Planes between airports, with latencies from distances"),
    FABRIC("Packets on a fat tree: a permutation, an incast, an all-to-all or an all-reduce");

    final String summary;

    BundledModel(String summary) {
        this.summary = summary;
    }

    static List<String> names() {
        return Arrays.stream(values()).map(Keywords::of).toList();
    }

    Scenario scenario(Tooling tooling) {
        return switch (this) {
            case PHOLD -> new Phold();
            case RING -> new Ring();
            case MATMUL -> new Matmul();
            case JACOBI -> new Jacobi();
            case AIRPORTS -> new Airports();
            case FABRIC -> FabricScenario.ofPatterns(tooling);
        };
    }
}

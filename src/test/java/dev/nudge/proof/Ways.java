package dev.nudge.proof;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nudge.Protocol;
import dev.nudge.Result;
import dev.nudge.Scenario;
import dev.nudge.Simulation;
import dev.nudge.SimulationException;
import java.util.Arrays;
import java.util.List;

/** The ways to run a model that tests go through. */
public final class Ways {
    private Ways() {}

    /** Every protocol that takes any model, the reference executor among them, on three workers with a partition to a PE. */
    public static List<Simulation> all(Scenario scenario) {
        return Arrays.stream(Protocol.values())
                .filter(protocol -> protocol != Protocol.DATA_DRIVEN)
                .map(protocol -> protocol == Protocol.AUTO
                        ? Simulation.of(scenario)
                        : Simulation.of(scenario).protocol(protocol).workers(3).partitionPerPe())
                .toList();
    }

    /** Runs a model in all those ways, checks that they agree, and returns the result. */
    public static Result agreed(Scenario scenario) {
        List<Result> results = all(scenario).stream().map(Simulation::run).toList();
        assertThat(results).extracting(Answer::of).containsOnly(Answer.of(results.getFirst()));
        return results.getFirst();
    }

    /** Checks that a model fails in all those ways, with a message that has some parts. */
    public static void fails(Scenario scenario, Class<? extends SimulationException> type, String... parts) {
        for (Simulation simulation : all(scenario)) {
            assertThatThrownBy(simulation::run).isInstanceOf(type).hasMessageContainingAll(parts);
        }
    }
}

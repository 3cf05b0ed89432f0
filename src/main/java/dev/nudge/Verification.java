package dev.nudge;

import dev.nudge.tools.verify.Verifier;
import java.time.Duration;
import java.util.OptionalLong;

/**
 * Checks that a model gives one answer however it is run. It runs the model on the reference executor, and then under
 * many protocols, worker counts and partitionings, with workers stalled, pokes late and rings tiny.
 *
 * <pre>{@code
 * @Test
 * void shopIsDeterministic() {
 *     Verification.check(Simulation.of(new Shop()).until(100_000));
 * }
 * }</pre>
 */
public final class Verification {
    private Verification() {}

    /** As {@link #check(Simulation, Duration)}, for ten seconds. */
    public static void check(Simulation simulation) {
        check(simulation, Duration.ofSeconds(10));
    }

    /**
     * Makes trials for about this long, and at least one under each protocol that suits the model. Of a long run, only
     * the start is compared. The simulation's own choice of workers, protocol and partitions is set aside.
     *
     * @throws AssertionError with the first differing event and its likely cause
     * @throws SimulationException if the model fails or deadlocks, or the JVM lacks the flags for the parallel engine
     */
    public static void check(Simulation simulation, Duration duration) {
        new Verifier(simulation.scenario(), simulation.settings(), duration)
                .verify(OptionalLong.empty(), fraction -> {})
                .finding()
                .ifPresent(finding -> {
                    throw new AssertionError(finding.describe());
                });
    }
}

package dev.nudge;

import dev.nudge.tools.verify.Verdict;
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
     * Makes trials for about this long, and at least one under each protocol that suits the model. Of a long run, the
     * start is compared step by step, and whole runs by their digests and results. If the time allows no whole run, a warning
     * is logged to {@code dev.nudge}. The simulation's own choice of workers, protocol and partitions is set aside.
     *
     * @throws AssertionError with the first differing event and its likely cause
     * @throws SimulationException if the model fails or deadlocks, or the JVM lacks the flags for the parallel engine
     */
    public static void check(Simulation simulation, Duration duration) {
        Verdict verdict = new Verifier(simulation.scenario(), simulation.settings(), duration)
                .verify(OptionalLong.empty(), fraction -> {});
        if (verdict.isPartial()) {
            System.getLogger("dev.nudge").log(System.Logger.Level.WARNING, String.join(" ", verdict.notes()));
        }
        verdict.finding().ifPresent(finding -> {
            throw new AssertionError(finding.describe());
        });
    }
}

package dev.nudge.tools.verify;

import dev.nudge.Scenario;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.state.LastingState;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** The likely cause of a difference between two runs, and what to do about it. */
record Diagnosis(Verdict.Cause cause, String explanation) {
    /** {@code repeats} runs the model again on one thread, and returns whether that agreed with the reference. */
    static Diagnosis of(Scenario scenario, Transcript reference, Transcript trial, BooleanSupplier repeats) {
        Optional<Difference> changed = reference.changedPayload().or(trial::changedPayload);
        if (changed.isPresent()) {
            Difference change = changed.get();
            return new Diagnosis(
                    Verdict.Cause.PAYLOAD_CHANGED,
                    "a payload changed after sending. At time " + change.time() + " in " + change.subject() + ", "
                            + change.reference() + ", and " + change.trial() + ". Send a copy, or a record.");
        }
        LastingState before = new LastingState(scenario, reference.code());
        boolean repeated = repeats.getAsBoolean();
        List<String> fields = before.changed();
        if (!fields.isEmpty()) {
            return new Diagnosis(
                    Verdict.Cause.SHARED_STATE,
                    "shared state. A run changes " + String.join(", ", fields)
                            + ". Keep state in Scenario.build's local variables, and give each PE its own.");
        }
        return repeated
                ? new Diagnosis(
                        Verdict.Cause.SHARED_STATE,
                        "shared state. The model repeats on one thread, so PEs affect each other"
                                + " through a variable or an object that they share, and not only through messages.")
                : new Diagnosis(
                        Verdict.Cause.WALL_CLOCK,
                        "the wall clock, or random numbers from outside. The model does not repeat even"
                                + " on one thread. Use pe.now() and pe.random().");
    }

    Verdict.Finding finding(Difference difference, long trial, Settings settings) {
        return new Verdict.Finding(difference, trial, Trials.describe(settings), cause, explanation);
    }
}

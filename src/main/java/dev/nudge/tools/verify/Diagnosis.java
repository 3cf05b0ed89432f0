package dev.nudge.tools.verify;

import dev.nudge.Scenario;
import dev.nudge.engine.run.settings.Settings;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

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
        Map<String, String> before = lastingState(scenario, reference);
        boolean repeated = repeats.getAsBoolean();
        Map<String, String> after = lastingState(scenario, reference);
        before.keySet().removeIf(field -> Objects.equals(before.get(field), after.get(field)));
        if (!before.isEmpty()) {
            return new Diagnosis(
                    Verdict.Cause.SHARED_STATE,
                    "shared state. A run changes " + String.join(", ", before.keySet())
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

    /** What outlives a run: the static fields of the model's classes, and the scenario's own. */
    private static Map<String, String> lastingState(Scenario scenario, Transcript run) {
        Map<String, String> state = new TreeMap<>();
        Stream.concat(run.code().stream(), Stream.of(scenario.getClass().getNestHost()))
                .flatMap(host -> Arrays.stream(host.getNestMembers()))
                .flatMap(type -> Arrays.stream(type.getDeclaredFields()))
                .filter(field ->
                        Modifier.isStatic(field.getModifiers()) || field.getDeclaringClass() == scenario.getClass())
                .filter(field -> !field.isSynthetic() && field.trySetAccessible())
                .forEach(field -> state.put(
                        field.getDeclaringClass().getSimpleName() + "." + field.getName(),
                        Snapshot.ofField(field, scenario)));
        return state;
    }
}

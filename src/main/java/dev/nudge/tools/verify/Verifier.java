package dev.nudge.tools.verify;

import dev.nudge.InputException;
import dev.nudge.ModelException;
import dev.nudge.Protocol;
import dev.nudge.Result;
import dev.nudge.Scenario;
import dev.nudge.engine.platform.JvmAccess;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.EndTime;
import java.lang.reflect.Modifier;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;

/** Compares trial after trial with the reference executor, until one differs or the time is up. */
public final class Verifier {
    /** The steps that a transcript may hold for each ten seconds allowed, and at most. */
    private static final long ROOM = 100_000;

    private static final long MOST_ROOM = 1_000_000;
    private static final int LEAST_TRIALS = Trials.CYCLE;

    private final Scenario scenario;
    private final Duration duration;
    private final List<String> notes = new ArrayList<>();
    private Settings settings;
    private long room;

    public Verifier(Scenario scenario, Settings settings, Duration duration) {
        this.scenario = scenario;
        this.settings = settings.withDefaultEngine();
        this.duration = duration;
        this.room = Math.clamp(ROOM * duration.toSeconds() / 10, ROOM, MOST_ROOM);
    }

    /**
     * Makes trials from number 1 on, or repeats the one given.
     *
     * @throws SimulationException if the model fails or deadlocks, the same way every time
     */
    public Verdict verify(OptionalLong only, DoubleConsumer progress) {
        if (!JvmAccess.hasOwnCarriers() || !JvmAccess.hasOffHeapBuffers()) {
            throw new InputException(
                    "a model can be verified only on the parallel engine; start the JVM with " + JvmAccess.flags());
        }
        long began = System.nanoTime();
        Transcript reference = shortenedReference();
        int runs = 0;
        boolean namedReadsOnly = true;
        for (long number = 1; number <= LEAST_TRIALS || System.nanoTime() - began < duration.toNanos(); number++) {
            long trial = only.orElse(number);
            Settings varied = Trials.settings(settings, trial);
            if (varied.protocol() == Protocol.DATA_DRIVEN && !namedReadsOnly) {
                varied = varied.withProtocol(Protocol.AUTO);
            }
            Transcript transcript;
            try {
                transcript = Transcript.of(scenario, varied, 2 * room);
            } catch (InputException refusal) {
                if (varied.protocol() != Protocol.DATA_DRIVEN) {
                    throw refusal;
                }
                namedReadsOnly = false;
                continue;
            }
            runs++;
            Optional<Difference> difference =
                    Difference.between(reference, transcript).or(() -> tampering(reference));
            if (reference.failure().filter(ModelException.class::isInstance).isPresent()) {
                // Of two PEs that both fail, either may be first.
                difference = difference.filter(found -> !found.subject().equals("the outcome")
                        || transcript.failure().isEmpty());
            }
            if (difference.isPresent()) {
                return verdict(
                        runs, reference, Optional.of(diagnose(difference.get(), trial, varied, reference, transcript)));
            }
            progress.accept((double) (System.nanoTime() - began) / Math.max(1, duration.toNanos()));
        }
        reference.failure().ifPresent(failure -> {
            throw failure;
        });
        return verdict(runs, reference, Optional.empty());
    }

    /** A long run is cut short, so that there is time for many trials and memory for their transcripts. */
    private Transcript shortenedReference() {
        Transcript reference = reference();
        while (reference.fullAt().isPresent()) {
            long time = reference.fullAt().getAsLong();
            if (time > 0 && notes.isEmpty()) {
                settings = settings.withUntil(new EndTime.Ticks(time));
                notes.add("The model is long, so only its first " + time
                        + " ticks were compared; more time compares more.");
            } else if (room < 16 * MOST_ROOM) {
                room *= 4;
            } else {
                throw new InputException(
                        "the model does too much at once to be verified; make it smaller with its parameters");
            }
            reference = reference();
        }
        return reference;
    }

    private Transcript reference() {
        return Transcript.of(scenario, settings.withProtocol(Protocol.SEQUENTIAL), room);
    }

    private Verdict verdict(int runs, Transcript reference, Optional<Verdict.Finding> finding) {
        return new Verdict(
                runs,
                reference.result().map(Result::events).orElse(0L),
                reference.result().map(Result::digest).orElse(0L),
                notes,
                finding);
    }

    private static Optional<Difference> tampering(Transcript run) {
        return run.tampering()
                .map(found -> new Difference(
                        run.directory().nameOf(found.sender()),
                        found.time(),
                        "it sent " + found.sent(),
                        "that arrived as " + found.received()));
    }

    private Verdict.Finding diagnose(
            Difference difference, long trial, Settings varied, Transcript reference, Transcript other) {
        BiFunction<Verdict.Cause, String, Verdict.Finding> finding =
                (cause, why) -> new Verdict.Finding(difference, trial, Trials.describe(varied), cause, why);
        Optional<Difference> tampered = tampering(reference).or(() -> tampering(other));
        if (tampered.isPresent()) {
            Difference change = tampered.get();
            return finding.apply(
                    Verdict.Cause.PAYLOAD_CHANGED,
                    "a payload changed after sending. At time " + change.time() + " in " + change.subject() + ", "
                            + change.reference() + ", and " + change.trial() + ". Send a copy, or a record.");
        }
        Map<String, String> before = state(reference);
        boolean repeats = Difference.between(reference, reference()).isEmpty();
        Map<String, String> after = state(reference);
        before.keySet().removeIf(field -> Objects.equals(before.get(field), after.get(field)));
        if (!before.isEmpty()) {
            return finding.apply(
                    Verdict.Cause.SHARED_STATE,
                    "shared state. A run changes " + String.join(", ", before.keySet())
                            + ". Keep state in Scenario.build's local variables, and give each PE its own.");
        }
        return repeats
                ? finding.apply(
                        Verdict.Cause.SHARED_STATE,
                        "shared state. The model repeats on one thread, so PEs affect each other"
                                + " through a variable or an object that they share, and not only through messages.")
                : finding.apply(
                        Verdict.Cause.WALL_CLOCK,
                        "the wall clock, or random numbers from outside. The model does not repeat even"
                                + " on one thread. Use pe.now() and pe.random().");
    }

    /** What outlives a run: the static fields of the model's classes, and the scenario's own. */
    private Map<String, String> state(Transcript run) {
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

package dev.nudge.tools.verify;

import dev.nudge.DeadlockException;
import dev.nudge.ModelException;
import dev.nudge.Scenario;
import dev.nudge.SimulationException;
import dev.nudge.engine.Engine;
import dev.nudge.engine.run.result.RunReport;
import dev.nudge.engine.run.settings.Observer;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.PeCode;
import dev.nudge.engine.spec.PeDirectory;
import dev.nudge.engine.spec.Wiring;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** All that each PE did in one run, and how the run ended. Each PE's list is written only by the worker that has it. */
final class Transcript implements Observer {
    /** A payload that was not the same when it arrived. */
    record Tampering(int sender, long time, String sent, String received) {}

    private record InFlight(long time, String contents) {}

    private final List<List<Step>> steps = new ArrayList<>();
    private final Map<Long, InFlight> objects = new ConcurrentHashMap<>();
    private final AtomicLong room;
    private final Set<Class<?>> code = new LinkedHashSet<>();
    private final AtomicReference<@Nullable Tampering> tampering = new AtomicReference<>();
    private volatile long fullAt = -1;
    private @Nullable PeDirectory directory;
    private @Nullable RunReport result;
    private @Nullable SimulationException failure;

    private Transcript(long room) {
        this.room = new AtomicLong(room);
    }

    /** Runs a model, for at most {@code room} steps. */
    static Transcript of(Scenario scenario, Settings settings, long room) {
        Transcript transcript = new Transcript(room);
        try {
            transcript.result = Engine.run(scenario, settings.withObserver(transcript));
        } catch (ModelException | DeadlockException failure) {
            transcript.failure = failure;
        }
        return transcript;
    }

    /** The time at which the run was stopped for taking too many steps, if it was. */
    OptionalLong fullAt() {
        return fullAt < 0 ? OptionalLong.empty() : OptionalLong.of(fullAt);
    }

    PeDirectory directory() {
        return Objects.requireNonNullElseGet(directory, PeDirectory::new);
    }

    List<Step> stepsOf(int pe) {
        return pe < steps.size() ? steps.get(pe) : List.of();
    }

    /** The outermost classes of the model's bodies and handlers. */
    Set<Class<?>> code() {
        return code;
    }

    Optional<Tampering> tampering() {
        return Optional.ofNullable(tampering.get());
    }

    Optional<RunReport> result() {
        return Optional.ofNullable(result);
    }

    Optional<SimulationException> failure() {
        return Optional.ofNullable(failure);
    }

    /** All that must be the same at the end, by name. */
    Map<String, Object> ending() {
        Map<String, Object> ending = new LinkedHashMap<>();
        ending.put("the outcome", failure == null ? "a result" : String.valueOf(failure.getMessage()));
        if (result != null) {
            result.outputs().forEach((name, value) -> ending.put("output \"" + name + "\"", value));
            result.metrics().forEach((name, value) -> ending.put("metric \"" + name + "\"", value));
            ending.put("the end time", result.endTime());
            ending.put("the digest", HexFormat.of().toHexDigits(result.digest()));
        }
        return ending;
    }

    @Override
    public void phaseStarted(Wiring wiring, long time) {
        directory = wiring.directory();
        while (steps.size() < directory.size()) {
            steps.add(new ArrayList<>());
        }
        objects.clear();
        for (PeCode role : wiring.codes()) {
            Object body = role instanceof PeCode.Blocking process ? process.body() : ((PeCode.Callback) role).handler();
            code.add(body.getClass().getNestHost());
        }
    }

    @Override
    public void sent(int pe, long now, long sendCount, int receiver, long arrival, Object payload) {
        String contents = Snapshot.of(payload);
        if (!(payload instanceof Long || payload instanceof Double) && receiver != pe) {
            objects.put(Event.origin(pe, sendCount), new InFlight(now, contents));
        }
        add(pe, new Step(Step.Kind.SENT, now, receiver, arrival, contents));
    }

    @Override
    public void delivered(int pe, long now, Delivery delivery) {
        String contents = Snapshot.of(delivery.payload());
        InFlight sent = objects.remove(Event.origin(delivery.sender(), delivery.sendCount()));
        if (sent != null && !sent.contents().equals(contents)) {
            tampering.compareAndSet(null, new Tampering(delivery.sender(), sent.time(), sent.contents(), contents));
        }
        add(pe, new Step(Step.Kind.RECEIVED, now, delivery.sender(), delivery.time(), contents));
    }

    @Override
    public void timedOut(int pe, long now) {
        add(pe, new Step(Step.Kind.TIMED_OUT, now, -1, 0, ""));
    }

    @Override
    public void held(int pe, long from, long to) {
        add(pe, new Step(Step.Kind.HELD, from, -1, to, ""));
    }

    @Override
    public void recorded(int pe, long now, String metric, long value) {
        add(pe, new Step(Step.Kind.RECORDED, now, -1, value, value + " in \"" + metric + "\""));
    }

    private void add(int pe, Step step) {
        if (room.decrementAndGet() < 0) {
            fullAt = step.time();
            throw new IllegalStateException("the run takes more steps than verify has room for");
        }
        steps.get(pe).add(step);
    }
}

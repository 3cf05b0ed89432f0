package dev.nudge.tools.verify;

import dev.nudge.Scenario;
import dev.nudge.engine.run.settings.Observer;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.PeCode;
import dev.nudge.engine.spec.PeDirectory;
import dev.nudge.engine.spec.Wiring;
import dev.nudge.engine.state.Snapshot;
import java.util.ArrayList;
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
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** What each PE did in one run, and how the run ended. Each PE's log is written only by the worker that has it. */
final class Transcript implements Observer {
    private record InFlight(long time, String contents) {}

    private final List<StepLog> logs = new ArrayList<>();
    private final IntFunction<StepLog> newLog;
    private final Map<Long, InFlight> objects = new ConcurrentHashMap<>();
    private final AtomicLong room;
    private final Set<Class<?>> code = new LinkedHashSet<>();
    private final AtomicReference<@Nullable Difference> changedPayload = new AtomicReference<>();
    private volatile long fullAt = -1;
    private @Nullable PeDirectory directory;
    private @Nullable Outcome outcome;

    private Transcript(long room, IntFunction<StepLog> newLog) {
        this.room = new AtomicLong(room);
        this.newLog = newLog;
    }

    /** Runs a model for at most {@code room} steps, and keeps them all. */
    static Transcript of(Scenario scenario, Settings settings, long room) {
        return new Transcript(room, _ -> new StepLog.Range(0, Long.MAX_VALUE)).record(scenario, settings);
    }

    /** Runs a model to its end, with a log for each PE that decides what is kept. */
    static Transcript of(Scenario scenario, Settings settings, IntFunction<StepLog> newLog) {
        return new Transcript(Long.MAX_VALUE, newLog).record(scenario, settings);
    }

    /** The time at which the run was stopped for taking too many steps, if it was. */
    OptionalLong fullAt() {
        return fullAt < 0 ? OptionalLong.empty() : OptionalLong.of(fullAt);
    }

    PeDirectory directory() {
        return Objects.requireNonNullElseGet(directory, PeDirectory::new);
    }

    List<Step> stepsOf(int pe) {
        return pe < logs.size() ? logs.get(pe).steps() : List.of();
    }

    /** The outermost classes of the model's bodies and handlers. */
    Set<Class<?>> code() {
        return code;
    }

    /** The first payload seen that was not the same when it arrived. */
    Optional<Difference> changedPayload() {
        return Optional.ofNullable(changedPayload.get());
    }

    Outcome outcome() {
        return Objects.requireNonNull(outcome);
    }

    @Override
    public void phaseStarted(Wiring wiring, long time) {
        directory = wiring.directory();
        while (logs.size() < directory.size()) {
            logs.add(newLog.apply(logs.size()));
        }
        objects.clear();
        for (PeCode peCode : wiring.codes()) {
            Object body =
                    peCode instanceof PeCode.Blocking process ? process.body() : ((PeCode.Callback) peCode).handler();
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
            changedPayload.compareAndSet(
                    null,
                    new Difference(
                            directory().nameOf(delivery.sender()),
                            sent.time(),
                            "it sent " + sent.contents(),
                            "that arrived as " + contents));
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

    private Transcript record(Scenario scenario, Settings settings) {
        outcome = Outcome.of(scenario, settings.withObserver(this));
        return this;
    }

    private void add(int pe, Step step) {
        if (room.decrementAndGet() < 0) {
            fullAt = step.time();
            throw new IllegalStateException("the run takes more steps than verify has room for");
        }
        logs.get(pe).add(step);
    }
}

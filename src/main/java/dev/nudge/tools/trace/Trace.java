package dev.nudge.tools.trace;

import dev.nudge.DeadlockException;
import dev.nudge.InputException;
import dev.nudge.ModelException;
import dev.nudge.Scenario;
import dev.nudge.engine.Engine;
import dev.nudge.engine.run.settings.Observer;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.GroupSpec;
import dev.nudge.engine.spec.PeDirectory;
import dev.nudge.engine.spec.TimeScale;
import dev.nudge.engine.spec.Wiring;
import dev.nudge.store.Formats;
import dev.nudge.store.Staging;
import dev.nudge.text.Suggestions;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.agrona.collections.Long2LongHashMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.json.JsonFactory;

/** Streams a run in the Chrome trace format: a timeline for each PE, in simulated time, and an arrow for each message. */
public final class Trace implements Observer {
    /** About 100 MB, which Perfetto still opens with ease. */
    public static final int MOST_RECORDS = 1_000_000;

    private static final long UNKNOWN = -1;
    private static final int LONGEST_PAYLOAD = 200;
    private static final Map<String, Double> MICROSECONDS =
            Map.of("ns", 1e-3, "ms", 1e3, "s", 1e6, "min", 6e7, "h", 3.6e9);

    /** What to trace: times in the model's unit, from one up to another, and PEs or groups by name (none for all). */
    public record Filter(double from, double to, List<String> pes) {}

    private final JsonGenerator json;
    private final Filter filter;
    private final BitSet wanted = new BitSet();
    private final BitSet named = new BitSet();
    private final Long2LongHashMap sentAt = new Long2LongHashMap(UNKNOWN);
    private @Nullable PeDirectory directory;
    private double ticksPerUnit = 1;
    private double microsecondsPerTick = 1;
    private long records;
    private @Nullable RuntimeException writeFailure;

    private Trace(JsonGenerator json, Filter filter) {
        this.json = json;
        this.filter = filter;
    }

    /** Runs a model into a file, which is kept also if the model fails or deadlocks. Returns whether all of it fitted. */
    public static boolean write(Scenario scenario, Settings settings, Filter filter, Path file) {
        AtomicBoolean whole = new AtomicBoolean();
        try (Staging staging = new Staging()) {
            staging.add(file, out -> whole.set(stream(scenario, settings, filter, out)));
            staging.commit();
        }
        return whole.get();
    }

    private static boolean stream(Scenario scenario, Settings settings, Filter filter, OutputStream out)
            throws IOException {
        JsonFactory factory = JsonFactory.builder()
                .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
                .build();
        try (JsonGenerator json = factory.createGenerator(ObjectWriteContext.empty(), out)) {
            Trace trace = new Trace(json, filter);
            json.writeStartObject()
                    .writeNumberProperty("format", Formats.VERSION)
                    .writeArrayPropertyStart("traceEvents");
            try {
                Engine.run(scenario, settings.onOneThread().withObserver(trace));
            } catch (ModelException | DeadlockException reportedByTheRunItself) {
                if (trace.writeFailure != null) {
                    throw trace.writeFailure;
                }
            }
            json.writeEndArray().writeEndObject();
            return trace.records < MOST_RECORDS;
        } catch (JacksonIOException full) {
            throw new IOException(full.getOriginalMessage(), full);
        }
    }

    @Override
    public void phaseStarted(Wiring wiring, long time) {
        PeDirectory pes = wiring.directory();
        directory = pes;
        sentAt.clear();
        if (pes.size() > 0) {
            TimeScale scale = pes.groupOf(0).modelSpec().timeScale();
            ticksPerUnit = (double) scale.ticksPerUnit();
            microsecondsPerTick = MICROSECONDS.getOrDefault(scale.unit(), 1.0) / ticksPerUnit;
        }
        wanted.set(0, filter.pes().isEmpty() ? pes.size() : 0);
        for (String name : filter.pes()) {
            pes.groups().stream()
                    .filter(group -> group.name().equals(name))
                    .findFirst()
                    .ifPresentOrElse(
                            group -> wanted.set(group.first(), group.first() + group.size()),
                            () -> wanted.set(pes.idOf(name)
                                    .orElseThrow(() -> new InputException(
                                            "--trace-pe names \"" + name + "\", which is no PE or group"
                                                    + Suggestions.hint(
                                                            name,
                                                            pes.groups().stream()
                                                                    .map(GroupSpec::name)
                                                                    .toList())))));
        }
    }

    @Override
    public void sent(int pe, long now, long sendCount, int receiver, long arrival, Object payload) {
        if (shows(pe, now)) {
            slice(pe, now, 1, "send", "to " + nameOf(receiver) + " for time " + arrival + ": " + payload);
            if (wanted.get(receiver)) {
                sentAt.put(Event.origin(pe, sendCount), now);
            }
        }
    }

    @Override
    public void delivered(int pe, long now, Delivery delivery) {
        long sent = sentAt.remove(Event.origin(delivery.sender(), delivery.sendCount()));
        if (shows(pe, now)) {
            slice(
                    pe,
                    now,
                    1,
                    delivery.via() == null ? "timer" : "receive",
                    "from " + nameOf(delivery.sender()) + ": " + delivery.payload());
            if (sent != UNKNOWN) {
                long id = records;
                record("s", "message", delivery.sender(), sent, () -> json.writeNumberProperty("id", id));
                record(
                        "f",
                        "message",
                        pe,
                        now,
                        () -> json.writeNumberProperty("id", id).writeStringProperty("bp", "e"));
            }
        }
    }

    @Override
    public void timedOut(int pe, long now) {
        if (shows(pe, now)) {
            slice(pe, now, 1, "timeout", "");
        }
    }

    @Override
    public void held(int pe, long from, long to) {
        if (shows(pe, from)) {
            slice(pe, from, to - from, "hold", "");
        }
    }

    private boolean shows(int pe, long time) {
        double units = time / ticksPerUnit;
        return records < MOST_RECORDS && wanted.get(pe) && units >= filter.from() && units < filter.to();
    }

    /** An arrow must end in a slice, so an instant is drawn one tick long. */
    private void slice(int pe, long time, long ticks, String name, String detail) {
        if (!named.get(pe)) {
            named.set(pe);
            record("M", "thread_name", pe, 0, () -> argument("name", nameOf(pe)));
        }
        record("X", name, pe, time, () -> {
            json.writeNumberProperty("dur", ticks * microsecondsPerTick);
            argument("detail", detail.substring(0, Math.min(detail.length(), LONGEST_PAYLOAD)));
        });
    }

    private void record(String type, String name, int pe, long time, Runnable rest) {
        records++;
        try {
            json.writeStartObject()
                    .writeStringProperty("ph", type)
                    .writeStringProperty("name", name)
                    .writeStringProperty("cat", "nudge")
                    .writeNumberProperty("pid", 1)
                    .writeNumberProperty("tid", pe + 1)
                    .writeNumberProperty("ts", time * microsecondsPerTick);
            rest.run();
            json.writeEndObject();
        } catch (RuntimeException failure) {
            // It is about to pass for the model's own failure.
            writeFailure = failure;
            throw failure;
        }
    }

    private void argument(String name, String value) {
        json.writeObjectPropertyStart("args").writeStringProperty(name, value).writeEndObject();
    }

    private String nameOf(int pe) {
        return Objects.requireNonNull(directory).nameOf(pe);
    }
}

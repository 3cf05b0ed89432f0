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
import dev.nudge.engine.spec.ModelSpec;
import dev.nudge.engine.spec.PeDirectory;
import dev.nudge.engine.spec.Wiring;
import dev.nudge.store.Formats;
import dev.nudge.store.Staging;
import dev.nudge.text.Suggestions;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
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
    private static final int MOST_RECORDS = 1_000_000;

    private static final long NO_ARROW = -1;
    private static final int LONGEST_PAYLOAD = 200;

    /** What to trace: times in the model's unit, from one up to another, and PEs or groups by name (none for all). */
    public record Filter(double from, double to, List<String> pes) {}

    private final JsonGenerator json;
    private final Settings settings;
    private final Filter filter;
    private final BitSet wanted = new BitSet();
    private final BitSet named = new BitSet();

    /** By message in flight: the id of the arrow that its send began. */
    private final Long2LongHashMap arrows = new Long2LongHashMap(NO_ARROW);

    private @Nullable PeDirectory directory;
    private double ticksPerUnit = 1;
    private TraceClock clock = TraceClock.arbitrary(1);
    private boolean outOfRange;
    private long records;
    private @Nullable RuntimeException writeFailure;

    private Trace(JsonGenerator json, Settings settings, Filter filter) {
        this.settings = settings;
        this.json = json;
        this.filter = filter;
    }

    /** Runs a model into a file, which is kept also if the model fails or deadlocks. Returns any warnings. */
    public static List<String> write(Scenario scenario, Settings settings, Filter filter, Path file) {
        List<String> warnings = new ArrayList<>();
        try (Staging staging = new Staging()) {
            staging.add(file, out -> warnings.addAll(stream(scenario, settings, filter, out)));
            staging.commit();
        }
        return warnings;
    }

    private static List<String> stream(Scenario scenario, Settings settings, Filter filter, OutputStream out)
            throws IOException {
        JsonFactory factory = JsonFactory.builder()
                .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
                .build();
        try (JsonGenerator json = factory.createGenerator(ObjectWriteContext.empty(), out)) {
            Trace trace = new Trace(json, settings, filter);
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
            return trace.warnings();
        } catch (JacksonIOException full) {
            throw new IOException(full.getOriginalMessage(), full);
        }
    }

    @Override
    public void phaseStarted(Wiring wiring, long time) {
        PeDirectory pes = wiring.directory();
        directory = pes;
        arrows.clear();
        if (pes.size() > 0) {
            ModelSpec model = pes.groupOf(0).modelSpec();
            ticksPerUnit = (double) model.timeScale().ticksPerUnit();
            clock = TraceClock.of(model.timeScale(), model.endTime(settings.until()));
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
            long arrow = wanted.get(receiver) ? records : NO_ARROW;
            if (arrow != NO_ARROW) {
                arrows.put(Event.origin(pe, sendCount), arrow);
            }
            String detail = "to " + nameOf(receiver) + " for time " + arrival + ": " + payload;
            slice(pe, now, 1, "send", detail, () -> bind(arrow, "flow_out"));
        }
    }

    @Override
    public void delivered(int pe, long now, Delivery delivery) {
        long arrow = arrows.remove(Event.origin(delivery.sender(), delivery.sendCount()));
        if (shows(pe, now)) {
            String detail = "from " + nameOf(delivery.sender()) + ": " + delivery.payload();
            slice(pe, now, 1, delivery.via() == null ? "timer" : "receive", detail, () -> bind(arrow, "flow_in"));
        }
    }

    @Override
    public void timedOut(int pe, long now) {
        if (shows(pe, now)) {
            slice(pe, now, 1, "timeout", "", () -> {});
        }
    }

    @Override
    public void held(int pe, long from, long to) {
        if (shows(pe, from)) {
            slice(pe, from, to - from, "hold", "", () -> {});
        }
    }

    /** A PE's activities overlap, so their waits are asynchronous slices, on a track for each activity. */
    @Override
    public void waited(int pe, String activity, String awaited, long from, long to) {
        if (shows(pe, from) && clock.reaches(to)) {
            String id = "0x" + Long.toHexString(records);
            String track = nameOf(pe) + ": " + activity;
            record("b", track, pe, from, () -> {
                json.writeStringProperty("id", id);
                argument("detail", "waits for " + awaited);
            });
            record("e", track, pe, to, () -> json.writeStringProperty("id", id));
        }
    }

    private List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (records >= MOST_RECORDS) {
            warnings.add("stops at the limit of " + MOST_RECORDS
                    + " records; narrow it with --trace-from, --trace-to or --trace-pe");
        }
        if (clock.compressed()) {
            warnings.add("is not drawn to its unit, since the run is longer than the 292 years that Perfetto can show");
        }
        if (outOfRange) {
            warnings.add("stops at 292 years, the most that Perfetto can show; give --until to have it scaled to fit");
        }
        return warnings;
    }

    private boolean shows(int pe, long time) {
        double units = time / ticksPerUnit;
        boolean asked = records < MOST_RECORDS && wanted.get(pe) && units >= filter.from() && units < filter.to();
        outOfRange |= asked && !clock.reaches(time);
        return asked && clock.reaches(time);
    }

    /** Ties an arrow's end to the slice being written. A separate flow record would go to the topmost slice at its time. */
    private void bind(long arrow, String end) {
        if (arrow != NO_ARROW) {
            json.writeStringProperty("bind_id", "0x" + Long.toHexString(arrow)).writeBooleanProperty(end, true);
        }
    }

    /** An arrow must end in a slice, so an instant is drawn one tick long. No slice is shorter than a nanosecond. */
    private void slice(int pe, long time, long ticks, String name, String detail, Runnable arrow) {
        if (!named.get(pe)) {
            named.set(pe);
            record("M", "thread_name", pe, 0, () -> argument("name", nameOf(pe)));
        }
        record("X", name, pe, time, () -> {
            writeTime("dur", Math.max(1, clock.nanos(time + ticks) - clock.nanos(time)));
            arrow.run();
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
                    .writeNumberProperty("tid", pe + 1);
            writeTime("ts", clock.nanos(time));
            rest.run();
            json.writeEndObject();
        } catch (RuntimeException failure) {
            // Kept, because the engine will report it as the model's own failure.
            writeFailure = failure;
            throw failure;
        }
    }

    /** The format takes microseconds. Perfetto multiplies by 1,000 and truncates, so a fraction must not fall short. */
    private void writeTime(String name, long nanos) {
        if (nanos % 1000 == 0) {
            json.writeNumberProperty(name, nanos / 1000);
        } else {
            double micros = nanos / 1000.0;
            json.writeNumberProperty(name, (long) (micros * 1000) < nanos ? Math.nextUp(micros) : micros);
        }
    }

    private void argument(String name, String value) {
        json.writeObjectPropertyStart("args").writeStringProperty(name, value).writeEndObject();
    }

    private String nameOf(int pe) {
        return Objects.requireNonNull(directory).nameOf(pe);
    }
}

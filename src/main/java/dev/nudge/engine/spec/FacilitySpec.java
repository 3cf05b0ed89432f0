package dev.nudge.engine.spec;

import dev.nudge.Facility;
import dev.nudge.InputException;
import dev.nudge.Link;
import dev.nudge.Pe;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A shared facility, made of a link from each writer to each reader, which Nicol and Reynolds show is equivalent. */
public final class FacilitySpec<T> implements Facility<T> {
    private record End<T>(PeSpec pe, Link.Sync sync, List<LinkSpec<T>> links) {}

    private final ModelSpec modelSpec;
    private final Wiring wiring;
    private final String name;
    private final long latency;
    private final Map<Integer, End<T>> writers = new LinkedHashMap<>();
    private final Map<Integer, End<T>> readers = new LinkedHashMap<>();

    FacilitySpec(ModelSpec modelSpec, Wiring wiring, String name, long latency) {
        Wiring.requireLatency(latency, "facility \"" + name + "\"");
        this.modelSpec = modelSpec;
        this.wiring = wiring;
        this.name = name;
        this.latency = latency;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Facility<T> writer(Pe writer) {
        End<T> end = join(writers, writer, Link.Sync.DEFAULT);
        readers.values().forEach(reader -> connect(end, reader));
        return this;
    }

    @Override
    public Facility<T> reader(Pe reader, Link.Sync sync) {
        End<T> end = join(readers, reader, sync);
        writers.values().forEach(writer -> connect(writer, end));
        return this;
    }

    /** The links on which a PE writes. */
    public List<LinkSpec<T>> linksFrom(int pe) {
        return linksOf(writers.get(pe), "writer");
    }

    /** The links on which a PE reads. */
    public List<LinkSpec<T>> linksTo(int pe) {
        return linksOf(readers.get(pe), "reader");
    }

    private List<LinkSpec<T>> linksOf(@Nullable End<T> end, String part) {
        if (end == null) {
            throw new IllegalArgumentException("it is not a " + part + " of facility \"" + name + "\"");
        }
        return end.links();
    }

    private End<T> join(Map<Integer, End<T>> side, Pe pe, Link.Sync sync) {
        if (modelSpec.draft() != wiring) {
            throw new InputException("facility \"" + name + "\" belongs to an earlier phase");
        }
        End<T> end = new End<>(modelSpec.own(pe), sync, new ArrayList<>());
        if (side.putIfAbsent(end.pe().first(), end) != null) {
            throw new InputException(pe.name() + " joins facility \"" + name + "\" twice");
        }
        return end;
    }

    private void connect(End<T> writer, End<T> reader) {
        LinkSpec<T> link = wiring.link(writer.pe(), reader.pe(), latency, this);
        link.sync(reader.sync());
        writer.links().add(link);
        reader.links().add(link);
    }
}

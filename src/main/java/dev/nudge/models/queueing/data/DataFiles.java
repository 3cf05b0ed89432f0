package dev.nudge.models.queueing.data;

import dev.nudge.InputException;
import dev.nudge.models.queueing.document.Node;
import java.lang.ref.WeakReference;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The logs and samples that a network names. Each is read once for each query, and shared by all runs on any thread. A sweep
 * may make many queries of a long log, so only the latest are kept once no run is using them.
 */
public final class DataFiles {
    private record Key(Path file, Record query) {}

    private record Recent(Object data, long rows) {}

    private static final long MOST_ROWS_KEPT = 30_000_000;

    private final Queue<Recent> recent = new ArrayDeque<>();
    private long rowsKept;
    private final Path network;
    private final Map<Key, WeakReference<Object>> known = new HashMap<>();

    /** Names are relative to the folder of the network's own file. */
    public DataFiles(Path network) {
        this.network = network;
    }

    /** The files read so far. */
    public synchronized Stream<Path> paths() {
        return known.keySet().stream().map(Key::file).distinct().sorted().toList().stream();
    }

    public Samples samples(Node name, Samples.Query query) {
        return read(Samples.class, name, name.text("empirical"), query, file -> SamplesReader.read(file, query));
    }

    public ArrivalLog log(Node name, LogQuery query) {
        return read(ArrivalLog.class, name, name.text("trace"), query, file -> LogReader.read(file, query));
    }

    private void keep(Object data) {
        Recent latest =
                new Recent(data, data instanceof ArrivalLog log ? log.entries().size() : ((Samples) data).rows());
        while (!recent.isEmpty() && rowsKept + latest.rows() > MOST_ROWS_KEPT) {
            rowsKept -= recent.remove().rows();
        }
        recent.add(latest);
        rowsKept += latest.rows();
    }

    private synchronized <T> T read(Class<T> type, Node node, String name, Record query, Function<Path, T> reader) {
        try {
            Key key = new Key(network.resolveSibling(name.replace('\\', '/')), query);
            WeakReference<Object> kept = known.get(key);
            Object data = kept == null ? null : kept.get();
            if (data == null) {
                data = reader.apply(key.file());
                known.put(key, new WeakReference<>(data));
                keep(data);
            }
            return type.cast(data);
        } catch (InputException | InvalidPathException fault) {
            throw new InputException(node.place() + ": " + fault.getMessage(), fault);
        }
    }
}

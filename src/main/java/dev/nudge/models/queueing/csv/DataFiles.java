package dev.nudge.models.queueing.csv;

import dev.nudge.InputException;
import dev.nudge.models.queueing.document.Node;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** The CSV files that a network names. Each column is read once, and shared by all runs on any thread. */
public final class DataFiles {
    private record ColumnName(Path file, String name) {}

    private final Path network;
    private final Map<ColumnName, Samples.Column> samples = new ConcurrentHashMap<>();
    private final Map<ColumnName, ArrivalLog> logs = new ConcurrentHashMap<>();

    /** Names are relative to the folder of the network's own file. */
    public DataFiles(Path network) {
        this.network = network;
    }

    /** The files read so far. */
    public Stream<Path> paths() {
        return Stream.concat(samples.keySet().stream(), logs.keySet().stream())
                .map(ColumnName::file)
                .distinct()
                .sorted();
    }

    public Samples.Column samples(Node name, String column) {
        return read(samples, name, name.text("empirical"), column, Samples::read);
    }

    public ArrivalLog log(Node name, String column) {
        return read(logs, name, name.text("trace"), column, ArrivalLog::read);
    }

    private <T> T read(
            Map<ColumnName, T> known, Node node, String name, String column, BiFunction<Path, String, T> reader) {
        try {
            Path file = network.resolveSibling(name.replace('\\', '/'));
            return known.computeIfAbsent(new ColumnName(file, column), _ -> reader.apply(file, column));
        } catch (InputException | InvalidPathException fault) {
            throw new InputException(node.place() + ": " + fault.getMessage(), fault);
        }
    }
}

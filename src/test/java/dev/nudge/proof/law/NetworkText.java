package dev.nudge.proof.law;

import dev.nudge.Protocol;
import dev.nudge.Result;
import dev.nudge.Simulation;
import dev.nudge.models.queueing.QueueingNetwork;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Loads queueing networks from text. Each may replay {@code log.csv}. */
final class NetworkText {
    /** The times in the log. The first is 0, and several come together. */
    static final List<Integer> LOG =
            IntStream.range(0, 30).map(row -> row * row / 20).boxed().toList();

    private static final Path FOLDER = makeFolder();

    private NetworkText() {}

    static QueueingNetwork load(String yaml) {
        try {
            Path file = Files.writeString(Files.createTempFile(FOLDER, "network", ".yaml"), yaml);
            try {
                return QueueingNetwork.load(file);
            } finally {
                Files.delete(file);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    static Result run(String yaml) {
        return Simulation.of(load(yaml)).protocol(Protocol.SEQUENTIAL).run();
    }

    private static Path makeFolder() {
        try {
            Path folder = Files.createTempDirectory("networks");
            folder.toFile().deleteOnExit();
            String rows = LOG.stream().map(time -> time + "\n").collect(Collectors.joining("", "time\n", ""));
            Files.writeString(folder.resolve("log.csv"), rows).toFile().deleteOnExit();
            return folder;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}

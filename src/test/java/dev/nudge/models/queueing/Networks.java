package dev.nudge.models.queueing;

import dev.nudge.Result;
import dev.nudge.Simulation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;

/** Builds networks from text, and reads their outputs by path. */
public final class Networks {
    private Networks() {}

    public static Simulation of(Path folder, String yaml) {
        return Simulation.of(load(folder, yaml));
    }

    public static QueueingNetwork load(Path folder, String yaml) {
        try {
            return QueueingNetwork.load(Files.writeString(folder.resolve("n.yaml"), yaml));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** An output such as {@code stations.web.meanWait}. */
    public static double output(Result result, String path) {
        Object value = result.outputs();
        for (String key : path.split("\\.", -1)) {
            value = ((Map<?, ?>) value).get(key);
        }
        return ((Number) Objects.requireNonNull(value, path)).doubleValue();
    }
}

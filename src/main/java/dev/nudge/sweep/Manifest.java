package dev.nudge.sweep;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import dev.nudge.InputException;
import dev.nudge.store.Fingerprint;
import dev.nudge.store.Formats;
import dev.nudge.store.Staging;
import dev.nudge.store.StorageException;
import dev.nudge.text.Numbers;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A {@link SweepPlan} as a properties file, which the library can read without a JSON parser. */
final class Manifest {
    private static final String FIXED = "set.";

    private final Path file;
    private final Properties properties = new Properties();

    private Manifest(Path folder) {
        file = folder.resolve(Formats.SWEEP_FILE);
    }

    static void write(Path folder, SweepPlan plan) {
        new Manifest(folder).store(plan);
    }

    static SweepPlan read(Path folder) {
        return new Manifest(folder).load();
    }

    private void store(SweepPlan plan) {
        put("format", Formats.VERSION);
        put("model", plan.model());
        put("seed", plan.seed());
        put("until", plan.until());
        put("replications", plan.grid().replications());
        Precision precision = plan.grid().precision();
        if (precision != null) {
            put("precision", precision.share());
            put("precision.of", precision.of());
            put("precision.maxReplications", precision.mostReplications());
        }
        plan.fixed().forEach((name, value) -> put(FIXED + name, value));
        putAll("files", plan.files(), (key, source) -> {
            put(key + ".path", source.path());
            put(key + ".sha256", source.sha256());
        });
        putAll("vary", plan.grid().axes(), (key, axis) -> {
            put(key + ".name", axis.name());
            putAll(key + ".values", axis.values(), this::put);
        });
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        try {
            properties.store(text, null);
        } catch (IOException impossible) {
            throw new AssertionError(impossible);
        }
        String dateless = text.toString(ISO_8859_1)
                .lines()
                .filter(line -> !line.startsWith("#"))
                .collect(joining("\n", "", "\n"));
        Staging.replace(file, "# A sweep of Nudge's. Its runs are in journal/.\n" + dateless);
    }

    private SweepPlan load() {
        try (InputStream in = Files.newInputStream(file)) {
            properties.load(in);
        } catch (IOException failure) {
            throw new InputException("cannot read " + file + ": " + StorageException.reason(failure), failure);
        } catch (IllegalArgumentException malformed) {
            throw new InputException(file + " is damaged: " + malformed.getMessage(), malformed);
        }
        Formats.requireReadable(file, count("format"));
        Map<String, String> fixed = new TreeMap<>();
        properties.stringPropertyNames().stream()
                .filter(key -> key.startsWith(FIXED))
                .forEach(key -> fixed.put(key.substring(FIXED.length()), text(key)));
        List<Axis> axes = all("vary", key -> new Axis(text(key + ".name"), all(key + ".values", this::text)));
        return new SweepPlan(
                text("model"),
                all("files", key -> new Fingerprint(text(key + ".path"), text(key + ".sha256"))),
                Numbers.whole(file + ": seed", text("seed"), Long.MIN_VALUE, Long.MAX_VALUE),
                text("until"),
                fixed,
                new Grid(axes, count("replications"), precision()));
    }

    private @Nullable Precision precision() {
        return properties.containsKey("precision")
                ? new Precision(
                        Numbers.decimal(file + ": precision", text("precision")).doubleValue(),
                        text("precision.of"),
                        count("precision.maxReplications"))
                : null;
    }

    private void put(String key, Object value) {
        properties.setProperty(key, value.toString());
    }

    /** A list is its length under its own key, and its elements under that key and their numbers from 1. */
    private <T> void putAll(String key, List<T> elements, BiConsumer<String, T> writer) {
        put(key, elements.size());
        for (int i = 0; i < elements.size(); i++) {
            writer.accept(key + "." + (i + 1), elements.get(i));
        }
    }

    private <T> List<T> all(String key, Function<String, T> reader) {
        int length = count(key);
        if (length > properties.size()) {
            throw new InputException(file + " is damaged: it lacks elements of \"" + key + "\"");
        }
        return IntStream.rangeClosed(1, length)
                .mapToObj(i -> reader.apply(key + "." + i))
                .toList();
    }

    private int count(String key) {
        return (int) Numbers.whole(file + ": " + key, text(key), 0, Integer.MAX_VALUE);
    }

    private String text(String key) {
        String text = properties.getProperty(key);
        if (text == null) {
            throw new InputException(file + " is damaged: it lacks \"" + key + "\"");
        }
        return text;
    }
}

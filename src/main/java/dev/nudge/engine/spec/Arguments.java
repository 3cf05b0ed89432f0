package dev.nudge.engine.spec;

import dev.nudge.InputException;
import dev.nudge.Parameters;
import dev.nudge.text.Numbers;
import dev.nudge.text.Suggestions;
import dev.nudge.text.TextFiles;
import java.io.IOException;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** The {@link Parameters} of one run: the text that was given, and the values that the scenario read. */
public final class Arguments implements Parameters {
    private final Map<String, String> given;
    private final Map<String, Object> read = new LinkedHashMap<>();
    private final List<Path> files = new ArrayList<>();

    public Arguments(Map<String, String> given) {
        this.given = given;
    }

    @Override
    public int integer(String name, int fallback, int least, int most) {
        return value(name, (long) fallback, text -> Numbers.whole(label(name), text, least, most))
                .intValue();
    }

    @Override
    public long ticks(String name, long fallback) {
        return value(name, fallback, text -> Numbers.whole(label(name), text, 0, Long.MAX_VALUE));
    }

    @Override
    public double number(String name, double fallback, double least, double most) {
        return value(name, fallback, text -> {
            double number = Numbers.decimal(label(name), text).doubleValue();
            if (number < least || number > most) {
                String limit = number < least ? "at least " + least : "at most " + most;
                throw new InputException(label(name) + " must be " + limit + ", but is " + text);
            }
            return number;
        });
    }

    @Override
    public boolean flag(String name, boolean fallback) {
        return value(name, fallback, text -> Boolean.valueOf(word(name, text, List.of("true", "false"))));
    }

    @Override
    public String choice(String name, String fallback, String... others) {
        return value(
                name,
                fallback,
                text -> word(
                        name,
                        text,
                        Stream.concat(Stream.of(fallback), Stream.of(others)).toList()));
    }

    @Override
    public String text(String name, String fallback) {
        return value(name, fallback, text -> text);
    }

    @Override
    public Path file(String name, String fallback) {
        String text = text(name, fallback);
        if (text.isEmpty()) {
            throw new InputException(label(name) + " needs the name of a file");
        }
        try {
            Path file = Path.of(text);
            file.getFileSystem().provider().checkAccess(file, AccessMode.READ);
            if (!Files.isRegularFile(file)) {
                // A pipe could be read only once, and a model is built many times.
                throw new InputException(label(name) + ": " + file + " is not a regular file");
            }
            files.add(file);
            return file;
        } catch (IOException failure) {
            throw new InputException(
                    label(name) + ": "
                            + TextFiles.unreadable(Path.of(text), failure).getMessage(),
                    failure);
        } catch (InvalidPathException invalid) {
            throw new InputException(label(name) + " is no file name: " + invalid.getReason(), invalid);
        }
    }

    /** The files that the parameters read so far name. */
    public List<Path> files() {
        return List.copyOf(files);
    }

    @Override
    public Set<String> given() {
        return Collections.unmodifiableSet(given.keySet());
    }

    /** The value of every parameter read so far, in the order of reading. */
    public Map<String, Object> values() {
        return Collections.unmodifiableMap(new LinkedHashMap<>(read));
    }

    /** Fails if a setting was given that the scenario has not read. */
    public void requireAllRead() {
        for (String name : given.keySet()) {
            if (!read.containsKey(name)) {
                throw new InputException("unknown " + label(name)
                        + (read.isEmpty() ? "; the model has none" : Suggestions.hint(name, read.keySet())));
            }
        }
    }

    private <T> T value(String name, T fallback, Function<String, T> parser) {
        String text = given.get(name);
        T value = text == null ? fallback : parser.apply(text);
        read.put(name, value);
        return value;
    }

    private static String word(String name, String text, List<String> words) {
        return words.stream()
                .filter(text.strip()::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> new InputException(label(name) + " must be one of " + String.join(", ", words)
                        + ", but is \"" + text + "\"" + Suggestions.nearMiss(text, words)));
    }

    private static String label(String name) {
        return "parameter \"" + name + "\"";
    }
}

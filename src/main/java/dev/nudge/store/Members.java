package dev.nudge.store;

import dev.nudge.InputException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** A JSON object read from a file. A member that is missing or of the wrong type is an error that names it. */
record Members(Path file, String prefix, Map<?, ?> values) {
    boolean has(String key) {
        return values.containsKey(key);
    }

    String text(String key) {
        return as(String.class, "a string", key, values.get(key));
    }

    long whole(String key) {
        return as(Long.class, "a whole number", key, values.get(key));
    }

    double number(String key) {
        return as(Number.class, "a number", key, values.get(key)).doubleValue();
    }

    /** An element of a list of numbers. */
    Number number(String key, int index) {
        List<?> list = list(key);
        return as(
                Number.class,
                "a list of " + (index + 1) + " numbers or more",
                key,
                index < list.size() ? list.get(index) : null);
    }

    boolean flag(String key) {
        return as(Boolean.class, "true or false", key, values.get(key));
    }

    Object any(String key) {
        return as(Object.class, "there", key, values.get(key));
    }

    Members object(String key) {
        return nested(key, values.get(key));
    }

    List<String> texts(String key) {
        return list(key).stream()
                .map(element -> as(String.class, "a list of strings", key, element))
                .toList();
    }

    List<Members> objects(String key) {
        return list(key).stream().map(element -> nested(key + "[]", element)).toList();
    }

    /** Every member, each read in the same way. */
    <T> Map<String, T> each(BiFunction<Members, String, T> reader) {
        Map<String, T> all = new LinkedHashMap<>();
        values.keySet().forEach(key -> all.put((String) key, reader.apply(this, (String) key)));
        return Collections.unmodifiableMap(all);
    }

    InputException wrong(String key, String expected) {
        return new InputException(
                file + " is damaged or not a result of Nudge: \"" + prefix + key + "\" must be " + expected);
    }

    List<?> list(String key) {
        return as(List.class, "a list", key, values.get(key));
    }

    private Members nested(String key, @Nullable Object value) {
        return new Members(file, prefix + key + ".", as(Map.class, "an object", key, value));
    }

    private <T> T as(Class<T> type, String expected, String key, @Nullable Object value) {
        if (value == null || !type.isInstance(value)) {
            throw wrong(key, expected);
        }
        return type.cast(value);
    }
}

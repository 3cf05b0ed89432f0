package dev.nudge.models.queueing.document;

import dev.nudge.text.Keywords;
import dev.nudge.text.Suggestions;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A mapping whose keys are a few fixed words, in any letter case. */
public final class Fields {
    private final Node mapping;
    private final String what;
    private final Map<String, Node> values = new LinkedHashMap<>();

    public Fields(Node mapping, String what, String... keys) {
        this(mapping, what, List.of(keys));
    }

    public Fields(Node mapping, String what, List<String> keys) {
        this.mapping = mapping;
        this.what = what;
        for (Node.Entry entry : mapping.entries(what)) {
            String key = keys.stream()
                    .filter(entry.key()::equalsIgnoreCase)
                    .findFirst()
                    .orElseThrow(() ->
                            entry.error("unknown key \"" + entry.key() + "\" in " + what + hint(entry.key(), keys)));
            if (values.put(key, entry.value()) != null) {
                throw entry.error("duplicate key \"" + entry.key() + "\" in " + what);
            }
        }
    }

    /** Between braces, a decimal comma splits a number into a value and a key made of digits. */
    public static String hint(String key, Collection<String> valid) {
        return key.matches("\\d+") && valid.stream().noneMatch(name -> name.matches("\\d+"))
                ? "; if that is part of a number, write a decimal point and not a comma"
                : Suggestions.hint(key, valid);
    }

    public Set<String> keys() {
        return values.keySet();
    }

    public Optional<Node> optional(String key) {
        return Optional.ofNullable(values.get(key));
    }

    public Node required(String key) {
        return optional(key).orElseThrow(() -> mapping.error(what + " lacks \"" + key + "\""));
    }

    public List<Node.Entry> entries(String key) {
        return optional(key).map(node -> node.entries(key)).orElse(List.of());
    }

    /** The constant that a key names, or the first if the key is absent. */
    public <E extends Enum<E>> E keyword(String key, E[] constants) {
        return optional(key)
                .map(node -> Keywords.parse(node.place() + ": " + key, node.text(key), constants))
                .orElse(constants[0]);
    }

    /** Fails if any of some keys is there. {@code where} ends the message, as {@code without "capacity"} does. */
    public void forbid(String where, String... keys) {
        for (String key : keys) {
            if (values.containsKey(key)) {
                throw required(key).error("\"" + key + "\" has no meaning " + where + ", in " + what);
            }
        }
    }

    /** As {@link #forbid}, for every key but these. */
    public void allowOnly(String where, String... keys) {
        forbid(
                where,
                keys().stream().filter(key -> !List.of(keys).contains(key)).toArray(String[]::new));
    }
}

package dev.nudge.models.queueing;

import dev.nudge.text.Suggestions;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A mapping whose keys are a few fixed words, in any letter case. */
final class Fields {
    private final Node mapping;
    private final String what;
    private final Map<String, Node> values = new LinkedHashMap<>();

    Fields(Node mapping, String what, String... keys) {
        this.mapping = mapping;
        this.what = what;
        for (Node.Entry entry : mapping.entries(what)) {
            String key = entry.key().toLowerCase(Locale.ROOT);
            if (!List.of(keys).contains(key)) {
                throw entry.error("unknown key \"" + entry.key() + "\" in " + what + hint(key, List.of(keys)));
            }
            if (values.put(key, entry.value()) != null) {
                throw entry.error("duplicate key \"" + entry.key() + "\" in " + what);
            }
        }
    }

    /** Between braces, a decimal comma splits a number into a value and a key made of digits. */
    static String hint(String key, Collection<String> valid) {
        return key.matches("\\d+") && valid.stream().noneMatch(name -> name.matches("\\d+"))
                ? "; if that is part of a number, write a decimal point and not a comma"
                : Suggestions.hint(key, valid);
    }

    Set<String> keys() {
        return values.keySet();
    }

    Optional<Node> optional(String key) {
        return Optional.ofNullable(values.get(key));
    }

    Node required(String key) {
        return optional(key).orElseThrow(() -> mapping.error(what + " lacks \"" + key + "\""));
    }

    List<Node.Entry> entries(String key) {
        return optional(key).map(node -> node.entries(key)).orElse(List.of());
    }
}

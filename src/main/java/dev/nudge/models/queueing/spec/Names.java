package dev.nudge.models.queueing.spec;

import dev.nudge.models.queueing.document.Fields;
import dev.nudge.models.queueing.document.Node;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** The indices of stations or classes by name: exact, or else in any letter case if that leaves no doubt. */
final class Names {
    private static final int AMBIGUOUS = -1;

    /** Programs that save YAML and JSON reorder keys, so their order must not matter. This puts s2 before s10. */
    private static final Comparator<String> ORDER =
            Comparator.comparing(Names::stem).thenComparingInt(String::length).thenComparing(Comparator.naturalOrder());

    private final String kind;
    private final List<Node.Entry> declared;
    private final Map<String, Integer> exact = new LinkedHashMap<>();
    private final Map<String, Integer> folded = new HashMap<>();

    /** {@code kind} is what the entries declare, as {@code station}. */
    Names(String kind, List<Node.Entry> entries) {
        this.kind = kind;
        this.declared = entries.stream()
                .sorted(Comparator.comparing(Node.Entry::key, ORDER))
                .toList();
        for (Node.Entry entry : declared) {
            if (entry.key().isEmpty()) {
                throw entry.error("a " + kind + " needs a name");
            }
            folded.merge(entry.key().toLowerCase(Locale.ROOT), exact.size(), (one, another) -> AMBIGUOUS);
            exact.put(entry.key(), exact.size());
        }
    }

    /** The declarations, in the order of their indices. */
    List<Node.Entry> declared() {
        return declared;
    }

    int indexOf(Node name) {
        return indexOf(name.text("the name of a " + kind), name);
    }

    /** The values of a mapping whose keys are names. */
    Map<Integer, Node> index(List<Node.Entry> entries) {
        Map<Integer, Node> values = new TreeMap<>();
        for (Node.Entry entry : entries) {
            if (values.put(indexOf(entry.key(), entry.keyAsValue()), entry.value()) != null) {
                throw entry.error("duplicate key \"" + entry.key() + "\"");
            }
        }
        return values;
    }

    private int indexOf(String name, Node place) {
        int index = exact.getOrDefault(name, folded.getOrDefault(name.toLowerCase(Locale.ROOT), AMBIGUOUS));
        if (index == AMBIGUOUS) {
            throw place.error("unknown " + kind + " \"" + name + "\""
                    + (exact.isEmpty()
                            ? "; declare it under \"classes\" at the top of the file"
                            : Fields.hint(name, exact.keySet())));
        }
        return index;
    }

    private static String stem(String name) {
        int end = 0;
        while (end < name.length() && !Character.isDigit(name.charAt(end))) {
            end++;
        }
        return name.substring(0, end);
    }
}

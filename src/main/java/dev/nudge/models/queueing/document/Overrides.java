package dev.nudge.models.queueing.document;

import dev.nudge.InputException;
import dev.nudge.text.Suggestions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Replaces a value in a file by its path, such as {@code stations.web.servers}. The new value is read as YAML. */
public final class Overrides {
    /** The mappings that a file may leave out, and that a path may therefore bring into being. */
    private static final List<String> OPTIONAL = List.of(
            "arrivals", "customers", "next", "classes", "becomes", "batch", "breakdown", "join", "retry", "hedge");

    private Overrides() {}

    public static Node apply(Node root, String path, String value) {
        String place = "parameter \"" + path + "\"";
        return replace(root, path, NodeReader.readYaml(value, line -> place), place);
    }

    private static Node replace(Node node, String path, Node value, String place) {
        if (node instanceof Node.Sequence list && path.matches("\\d{1,9}(\\..+)?")) {
            return replaceItem(list, path, value, place);
        }
        if (!(node instanceof Node.Mapping) && !node.isNull()) {
            throw new InputException(place + ": the path goes on to \"" + path + "\" inside a value that has no parts");
        }
        List<Node.Entry> entries = new ArrayList<>(node.entries(path));
        // A station's name may hold a dot, so the longest key that fits is taken.
        Optional<Node.Entry> found = entries.stream()
                .filter(entry -> (path + ".")
                        .regionMatches(
                                true, 0, entry.key() + ".", 0, entry.key().length() + 1))
                .max(Comparator.<Node.Entry>comparingInt(entry -> entry.key().length())
                        .thenComparing(entry -> path.startsWith(entry.key())));
        String key = found.map(Node.Entry::key).orElse(path.split("\\.", -1)[0]);
        Node changed = value;
        if (key.length() < path.length()) {
            if (found.isEmpty() && !OPTIONAL.contains(key)) {
                throw new InputException(place + ": the file has no \"" + key + "\" there"
                        + Suggestions.hint(
                                key, entries.stream().map(Node.Entry::key).toList()));
            }
            Node inner = found.map(Node.Entry::value).orElse(new Node.Mapping(place, List.of()));
            changed = replace(inner, path.substring(key.length() + 1), value, place);
        }
        if (found.isPresent()) {
            entries.set(entries.indexOf(found.get()), new Node.Entry(found.get().place(), key, changed));
        } else {
            entries.add(new Node.Entry(place, key, changed));
        }
        return new Node.Mapping(node.place(), entries);
    }

    /** Items are counted from 0. */
    private static Node replaceItem(Node.Sequence list, String path, Node value, String place) {
        String[] parts = path.split("\\.", 2);
        int index = Integer.parseInt(parts[0]);
        List<Node> items = new ArrayList<>(list.items());
        if (index >= items.size()) {
            throw new InputException(place + ": the list there has " + items.size() + " items, counted from 0");
        }
        items.set(index, parts.length == 1 ? value : replace(items.get(index), parts[1], value, place));
        return new Node.Sequence(list.place(), items);
    }
}

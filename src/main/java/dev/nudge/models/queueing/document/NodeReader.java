package dev.nudge.models.queueing.document;

import dev.nudge.InputException;
import dev.nudge.text.TextFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;

/** Turns YAML or JSON into nodes, and holds the rules that the two share. */
public final class NodeReader {
    static final int MOST_BYTES = 16 << 20;

    private static final int DEEPEST = 16;

    private NodeReader() {}

    public static Node read(Path file) {
        String text = TextFiles.read(file, MOST_BYTES);
        IntFunction<String> placeOfLine = line -> file + ":" + line;
        return file.toString().toLowerCase(Locale.ROOT).endsWith(".json")
                ? onlyOne(JsonReader.documents(text, placeOfLine), placeOfLine)
                : readYaml(text, placeOfLine);
    }

    public static Node readYaml(String text, IntFunction<String> placeOfLine) {
        return onlyOne(YamlReader.documents(text, placeOfLine), placeOfLine);
    }

    static void requireShallow(int depth, String place) {
        if (depth > DEEPEST) {
            throw new InputException(place + ": values are nested deeper than the limit of " + DEEPEST);
        }
    }

    static void addUnique(Map<String, Node.Entry> entries, Node.Entry entry) {
        Node.Entry earlier = entries.put(entry.key(), entry);
        if (earlier != null) {
            throw entry.error("duplicate key \"" + entry.key() + "\", first given at " + earlier.place());
        }
    }

    /** Empty documents, such as what follows a last {@code ---}, do not count. */
    private static Node onlyOne(List<Node> documents, IntFunction<String> placeOfLine) {
        List<Node> filled = documents.stream().filter(node -> !node.isNull()).toList();
        if (filled.size() > 1) {
            throw filled.get(1).error("a file holds one network, but more follows it");
        }
        return filled.isEmpty() ? new Node.Scalar(placeOfLine.apply(1), "") : filled.getFirst();
    }
}

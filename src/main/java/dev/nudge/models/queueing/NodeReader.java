package dev.nudge.models.queueing;

import dev.nudge.InputException;
import dev.nudge.text.TextFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.dataformat.yaml.YAMLFactory;
import tools.jackson.dataformat.yaml.YAMLParser;

/** Turns YAML or JSON into nodes. An alias shares its anchor's node and is never expanded, so none can blow up. */
final class NodeReader {
    static final int MOST_BYTES = 16 << 20;

    private static final int DEEPEST = 16;

    private final JsonParser parser;
    private final IntFunction<String> placeOfLine;
    private final Map<String, Node> anchors = new HashMap<>();

    private NodeReader(JsonParser parser, IntFunction<String> placeOfLine) {
        this.parser = parser;
        this.placeOfLine = placeOfLine;
    }

    static Node read(Path file) {
        boolean json = file.toString().toLowerCase(Locale.ROOT).endsWith(".json");
        return read(TextFiles.read(file, MOST_BYTES), json, line -> file + ":" + line);
    }

    static Node read(String text, boolean json, IntFunction<String> placeOfLine) {
        try (JsonParser parser = json ? jsonParser(text) : yamlParser(text)) {
            NodeReader reader = new NodeReader(parser, placeOfLine);
            if (parser.nextToken() == null) {
                return new Node.Scalar(placeOfLine.apply(1), "");
            }
            Node root = reader.value(0);
            if (parser.nextToken() != null
                    && !(reader.value(0) instanceof Node.Scalar rest
                            && rest.text().isEmpty())) {
                throw new InputException(reader.place() + ": a file holds one network, but more follows it");
            }
            return root;
        } catch (JacksonException malformed) {
            int line = malformed.getLocation() == null
                    ? 1
                    : malformed.getLocation().getLineNr();
            String cause = malformed.getOriginalMessage();
            if (malformed.getCause() instanceof MarkedYamlEngineException marked) {
                line = marked.getProblemMark().map(mark -> mark.getLine() + 1).orElse(line);
                cause = marked.getProblem();
            }
            throw new InputException(
                    placeOfLine.apply(Math.max(1, line)) + ": not valid " + (json ? "JSON" : "YAML") + ": " + cause,
                    malformed);
        }
    }

    private static JsonParser jsonParser(String text) {
        return JsonFactory.builder()
                .enable(
                        JsonReadFeature.ALLOW_JAVA_COMMENTS,
                        JsonReadFeature.ALLOW_TRAILING_COMMA,
                        JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                .build()
                .createParser(ObjectReadContext.empty(), text);
    }

    /** YAML forbids a tab as indentation, but one that only separates or trails is as good as a space. */
    private static JsonParser yamlParser(String text) {
        return YAMLFactory.builder()
                .disable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .loadSettings(LoadSettings.builder()
                        .setAllowDuplicateKeys(true)
                        .setCodePointLimit(MOST_BYTES)
                        .build())
                .build()
                .createParser(ObjectReadContext.empty(), text.replaceAll("(?m)(?<=\\S| )\t|\t(?=[ \t]*$)", " "));
    }

    private String place() {
        return placeOfLine.apply(parser.currentTokenLocation().getLineNr());
    }

    private Node value(int depth) {
        String place = place();
        if (depth > DEEPEST) {
            throw new InputException(place + ": values are nested deeper than the limit of " + DEEPEST);
        }
        if (parser instanceof YAMLParser yaml && yaml.isCurrentAlias()) {
            Node anchored = anchors.get(parser.getString());
            if (anchored == null) {
                throw new InputException(
                        place + ": no mapping or list before this has the anchor &" + parser.getString());
            }
            return anchored;
        }
        Object anchor = parser.getObjectId();
        Node node = switch (parser.currentToken()) {
            case START_OBJECT -> new Node.Mapping(place, entries(depth));
            case START_ARRAY -> new Node.Sequence(place, items(depth));
            case VALUE_NULL -> new Node.Scalar(place, "");
            default -> new Node.Scalar(place, parser.getString().strip());
        };
        if (anchor != null) {
            anchors.put(anchor.toString(), node);
        }
        return node;
    }

    private List<Node> items(int depth) {
        List<Node> items = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            items.add(value(depth + 1));
        }
        return items;
    }

    private List<Node.Entry> entries(int depth) {
        Map<String, Node.Entry> entries = new LinkedHashMap<>();
        while (parser.nextToken() != JsonToken.END_OBJECT) {
            String place = place();
            String key = parser.currentName().strip();
            parser.nextToken();
            Node.Entry earlier = entries.put(key, new Node.Entry(place, key, value(depth + 1)));
            if (earlier != null) {
                throw new InputException(place + ": duplicate key \"" + key + "\", first given at " + earlier.place());
            }
        }
        Node.Entry merge = entries.remove("<<");
        if (merge != null) {
            List<Node.Entry> merged = merge.value().entries("what << merges");
            if (merged.size() > DEEPEST) {
                throw merge.error("<< merges more than the limit of " + DEEPEST + " keys");
            }
            merged.forEach(entry -> entries.putIfAbsent(entry.key(), entry));
        }
        return List.copyOf(entries.values());
    }
}

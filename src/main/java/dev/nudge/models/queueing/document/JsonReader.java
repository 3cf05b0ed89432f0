package dev.nudge.models.queueing.document;

import dev.nudge.InputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** Turns JSON into nodes. It allows comments and trailing commas. */
final class JsonReader {
    private final JsonParser parser;
    private final IntFunction<String> placeOfLine;
    private final MergeKeys mergeKeys = new MergeKeys();

    private JsonReader(JsonParser parser, IntFunction<String> placeOfLine) {
        this.parser = parser;
        this.placeOfLine = placeOfLine;
    }

    /** The values at the top level. */
    static List<Node> documents(String text, IntFunction<String> placeOfLine) {
        JsonFactory factory = JsonFactory.builder()
                .enable(
                        JsonReadFeature.ALLOW_JAVA_COMMENTS,
                        JsonReadFeature.ALLOW_TRAILING_COMMA,
                        JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                .build();
        try (JsonParser parser = factory.createParser(ObjectReadContext.empty(), text)) {
            return new JsonReader(parser, placeOfLine).valuesUntil(null, 0);
        } catch (JacksonException malformed) {
            int line = malformed.getLocation() == null
                    ? 1
                    : malformed.getLocation().getLineNr();
            throw new InputException(
                    placeOfLine.apply(Math.max(1, line)) + ": not valid JSON: " + malformed.getOriginalMessage(),
                    malformed);
        }
    }

    private Node value(int depth) {
        String place = place();
        NodeReader.requireShallow(depth, place);
        return switch (parser.currentToken()) {
            case START_OBJECT -> new Node.Mapping(place, entries(depth + 1));
            case START_ARRAY -> new Node.Sequence(place, valuesUntil(JsonToken.END_ARRAY, depth + 1));
            case VALUE_NULL -> new Node.Scalar(place, "");
            default -> new Node.Scalar(place, parser.getString().strip());
        };
    }

    private List<Node> valuesUntil(@Nullable JsonToken end, int depth) {
        List<Node> values = new ArrayList<>();
        while (parser.nextToken() != end) {
            values.add(value(depth));
        }
        return values;
    }

    private List<Node.Entry> entries(int depth) {
        Map<String, Node.Entry> entries = new LinkedHashMap<>();
        while (parser.nextToken() != JsonToken.END_OBJECT) {
            String place = place();
            String key = parser.currentName().strip();
            parser.nextToken();
            NodeReader.addUnique(entries, new Node.Entry(place, key, value(depth)));
        }
        return mergeKeys.resolve(entries);
    }

    private String place() {
        return placeOfLine.apply(parser.currentTokenLocation().getLineNr());
    }
}

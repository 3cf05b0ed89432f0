package dev.nudge.models.queueing.schema;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** The parts of a JSON Schema that take what the reader takes: keys and words in any letter case, and numbers as text. */
final class Shapes {
    static final JsonMapper JSON = new JsonMapper();
    static final long LONGEST = 1_000_000_000_000L;
    static final String DECIMAL = "(?=[._]*[0-9])[0-9_]*\\.?[0-9_]*([eE][-+]?[0-9]+)?";

    private static final String NOT_ZERO = "(?=[0._]*[1-9])";
    private static final String WHOLE = "_*[0-9][0-9_]*(\\.0*|(\\.[0-9]*)?[eE]\\+?[0-9]+|(?<=0)[eE]-[0-9]+)?";

    private Shapes() {}

    /** A key of a mapping. */
    record Property(String name, String description, ObjectNode value) {}

    static Property key(String name, String description, ObjectNode value) {
        return new Property(name, description, value);
    }

    static Property key(String name, ObjectNode value) {
        return new Property(name, "", value);
    }

    /** A schema from its keywords and their values, in turn. */
    static ObjectNode schema(Object... keywords) {
        ObjectNode schema = JSON.createObjectNode();
        for (int at = 0; at < keywords.length; at += 2) {
            schema.set((String) keywords[at], JSON.valueToTree(keywords[at + 1]));
        }
        return schema;
    }

    static ObjectNode ref(String name) {
        return schema("$ref", "#/$defs/" + name);
    }

    static ObjectNode anyOf(JsonNode... choices) {
        return schema("anyOf", choices);
    }

    static ObjectNode allOf(JsonNode... parts) {
        return schema("allOf", parts);
    }

    static ObjectNode not(JsonNode schema) {
        return schema("not", schema);
    }

    static ObjectNode when(JsonNode condition, JsonNode consequence) {
        return schema("if", condition, "then", consequence);
    }

    static ObjectNode number(Number least, Number most) {
        return numeric("number", least.doubleValue() > 0 ? NOT_ZERO + DECIMAL : DECIMAL, "minimum", least, most);
    }

    static ObjectNode above(int bound, Number most) {
        String notAtMostOne = bound == 0 ? "" : "(?!0*(1(\\.0*)?|\\.[0-9]*)\\s*$|([0-9](\\.[0-9]*)?|1_?0)[eE]-)";
        return numeric("number", notAtMostOne + NOT_ZERO + DECIMAL, "exclusiveMinimum", bound, most);
    }

    static ObjectNode whole(int least, int most) {
        return numeric("integer", least > 0 ? NOT_ZERO + WHOLE : WHOLE, "minimum", least, most);
    }

    static ObjectNode probability() {
        return numeric(
                "number",
                "(?=\\.?[0-9])([0_]*(\\.[0-9_]*)?|0*1(\\.0*)?([eE]\\+?0+)?|[0-9._]+[eE]-[0-9]+|0*\\.[0-9]+[eE]\\+?[0-9]+)",
                "minimum",
                0,
                1);
    }

    /** The {@code enum} is what editors offer. */
    static ObjectNode word(String... words) {
        return anyOf(schema("enum", words), schema("type", "string", "pattern", "^\\s*(" + anyCase(words) + ")\\s*$"));
    }

    /** A mapping with no keys but these. */
    static ObjectNode mapping(Property... keys) {
        ObjectNode exact = schema();
        ObjectNode respelt = schema();
        for (Property key : keys) {
            ObjectNode described = key.description().isEmpty() ? schema() : schema("description", key.description());
            exact.set(key.name(), described.setAll(key.value()));
            respelt.set("^(?!" + quoted(key.name()) + "$)" + anyCase(key.name()) + "$", key.value());
        }
        return schema(
                "type", "object", "properties", exact, "patternProperties", respelt, "additionalProperties", false);
    }

    /** A mapping of any names to one kind of value, or nothing. */
    static ObjectNode named(JsonNode value) {
        return orNothing(schema("type", "object", "additionalProperties", value));
    }

    /** The reader takes an empty value for an empty mapping. */
    static ObjectNode orNothing(ObjectNode mapping) {
        return mapping.putPOJO("type", new String[] {"object", "null", "string"})
                .put("pattern", "^\\s*$");
    }

    /** That a value is a mapping with any of some keys. */
    static ObjectNode has(String... keys) {
        return schema(
                "type", "object", "not", schema("propertyNames", not(schema("pattern", "^(" + anyCase(keys) + ")$"))));
    }

    /** That a mapping has a key. {@code required} comes first, since editors word its failure well. */
    static ObjectNode needs(String key) {
        return anyOf(schema("type", "object", "required", new String[] {key}), has(key));
    }

    /** That the value of a key, if a mapping has it, fits a schema. */
    static ObjectNode at(String key, JsonNode value) {
        return schema("patternProperties", schema("^" + anyCase(key) + "$", value));
    }

    static ObjectNode is(String key, String... words) {
        return allOf(has(key), at(key, word(words)));
    }

    static ObjectNode exactlyOne(Stream<String> keys) {
        return schema("oneOf", keys.map(Shapes::needs).toList());
    }

    /** Adds conditions to a schema. */
    static ObjectNode with(ObjectNode schema, JsonNode... conditions) {
        return schema.setAll(allOf(conditions));
    }

    static String anyCase(String... words) {
        return Arrays.stream(words)
                .map(word -> word.chars()
                        .mapToObj(Character::toString)
                        .map(letter -> letter.matches("[a-zA-Z]")
                                ? "[" + letter.toLowerCase(Locale.ROOT) + letter.toUpperCase(Locale.ROOT) + "]"
                                : quoted(letter))
                        .collect(Collectors.joining()))
                .collect(Collectors.joining("|"));
    }

    private static String quoted(String text) {
        return text.replaceAll("[$.]", "\\\\$0");
    }

    /** Bounds apply only to numbers, and the pattern only to text. */
    private static ObjectNode numeric(String type, String text, String lower, Number least, Number most) {
        return schema(
                "type",
                new String[] {type, "string"},
                lower,
                least,
                "maximum",
                most,
                "pattern",
                "^\\s*\\+?" + text + "\\s*$");
    }
}

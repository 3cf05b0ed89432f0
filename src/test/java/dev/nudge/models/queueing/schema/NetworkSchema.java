package dev.nudge.models.queueing.schema;

import static dev.nudge.models.queueing.schema.Shapes.DECIMAL;
import static dev.nudge.models.queueing.schema.Shapes.JSON;
import static dev.nudge.models.queueing.schema.Shapes.LONGEST;
import static dev.nudge.models.queueing.schema.Shapes.above;
import static dev.nudge.models.queueing.schema.Shapes.allOf;
import static dev.nudge.models.queueing.schema.Shapes.anyOf;
import static dev.nudge.models.queueing.schema.Shapes.at;
import static dev.nudge.models.queueing.schema.Shapes.exactlyOne;
import static dev.nudge.models.queueing.schema.Shapes.has;
import static dev.nudge.models.queueing.schema.Shapes.is;
import static dev.nudge.models.queueing.schema.Shapes.key;
import static dev.nudge.models.queueing.schema.Shapes.mapping;
import static dev.nudge.models.queueing.schema.Shapes.named;
import static dev.nudge.models.queueing.schema.Shapes.needs;
import static dev.nudge.models.queueing.schema.Shapes.not;
import static dev.nudge.models.queueing.schema.Shapes.number;
import static dev.nudge.models.queueing.schema.Shapes.orNothing;
import static dev.nudge.models.queueing.schema.Shapes.probability;
import static dev.nudge.models.queueing.schema.Shapes.ref;
import static dev.nudge.models.queueing.schema.Shapes.schema;
import static dev.nudge.models.queueing.schema.Shapes.when;
import static dev.nudge.models.queueing.schema.Shapes.whole;
import static dev.nudge.models.queueing.schema.Shapes.with;
import static dev.nudge.models.queueing.schema.Shapes.word;

import dev.nudge.models.queueing.schema.Shapes.Property;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** The source of {@code docs/queueing-network.schema.json}, which spells out every letter case and is too long to edit. */
final class NetworkSchema {
    private static final int MILLION = 1_000_000;
    private static final int MOST_CUSTOMERS = 10_000_000;
    private static final int MOST_REPEATS = 1000;
    private static final String[] CALL_KEYS = {"join", "timeout", "retry", "hedge", "cancel"};
    private static final String[] FILE_KEYS = {"column", "unit", "count", "where", "except"};
    private static final String[] LOG_KEYS = {"start", "speed", "gaps", "spread", "service"};

    private final ObjectNode definitions = schema();
    private final ObjectNode time = define("time", number(0, LONGEST));
    private final ObjectNode positive = define("positive", above(0, LONGEST));
    private final ObjectNode chance = define("probability", probability());
    private final ObjectNode repeats = define("repeats", whole(0, MOST_REPEATS));
    private final ObjectNode name =
            define("name", schema("type", List.of("string", "number", "boolean"), "pattern", "\\S"));
    private final ObjectNode flag =
            define("flag", anyOf(schema("type", "boolean"), word("true", "false", "yes", "no")));
    private final ObjectNode infinite = define("infinite", word("infinite", "infinity", "inf", ".inf"));
    private final ObjectNode unit = define(
            "unit",
            schema("type", "string", "pattern", "\\S", "examples", List.of("ns", "us", "ms", "s", "min", "h", "days")));
    private final ObjectNode cell = schema("type", List.of("string", "number", "boolean", "null"));
    private final ObjectNode filter = define("filter", named(anyOf(cell, schema("type", "array", "items", cell))));
    private final List<Property> kinds = kinds();
    private final ObjectNode distribution = define("distribution", distribution());
    private final ObjectNode anyTime = define("timeOrDistribution", anyOf(time, distribution));

    /** Of what cannot always be 0. */
    private final ObjectNode notAlwaysZero = define(
            "notAlwaysZero", when(not(has("shift")), allOf(at("constant", positive), at("exponential", positive))));

    private final ObjectNode positiveTime = define("positiveTime", anyOf(positive, allOf(distribution, notAlwaysZero)));

    private NetworkSchema() {}

    /** A line for each definition. */
    static String text() {
        NetworkSchema schema = new NetworkSchema();
        String top = lines(schema.file(), "  ");
        return "{\n" + top + ",\n  \"$defs\": {\n" + lines(schema.definitions, "    ") + "\n  }\n}\n";
    }

    private static String lines(ObjectNode entries, String indent) {
        return entries.properties().stream()
                .map(entry -> indent + "\"" + entry.getKey() + "\": " + JSON.writeValueAsString(entry.getValue()))
                .collect(Collectors.joining(",\n"));
    }

    private ObjectNode define(String name, ObjectNode schema) {
        definitions.set(name, schema);
        return ref(name);
    }

    private ObjectNode file() {
        ObjectNode stream = define("stream", stream());
        ObjectNode present = whole(0, MOST_CUSTOMERS);
        ObjectNode customerClass = orNothing(mapping(key(
                "priority", "A lower number is served sooner. A class without one comes last.", whole(0, MILLION))));
        ObjectNode noLoggedService = not(anyOf(has("service"), schema("type", "array", "contains", has("service"))));
        ObjectNode ownService = anyOf(
                with(needs("service"), at("service", schema("type", "object"))),
                has("classes", "routing"),
                has(CALL_KEYS));
        ObjectNode file = mapping(
                key("$schema", schema()),
                key(
                        "format",
                        "The version of the format.",
                        anyOf(
                                schema("const", 1),
                                schema("type", "string", "pattern", "^\\s*\\+?0*1(\\.0*|[0_]*0[eE]-[0-9]+)?\\s*$"))),
                key("model", word("queueing-network")),
                key("unit", "The unit of every time in the file and the outputs.", anyOf(unit, name)),
                key("until", "The end time.", time),
                key("warmup", "Statistics start here.", time),
                key("period", "Also measure each period of this length, for time series.", positive),
                key(
                        "classes",
                        "The classes of customers.",
                        define("classes", named(customerClass).put("maxProperties", 100))),
                key(
                        "arrivals",
                        "The customers who come from outside to each station: one stream, or a list.",
                        named(anyOf(stream, schema("type", "array", "items", stream)))),
                key(
                        "customers",
                        "The customers at each station at the start: a number, or one for each class.",
                        define(
                                "customers",
                                named(anyOf(present, schema("type", "object", "additionalProperties", present))))),
                key(
                        "stations",
                        schema(
                                "type",
                                "object",
                                "additionalProperties",
                                define("station", station()),
                                "minProperties",
                                1,
                                "maxProperties",
                                100_000)));
        return schema(
                        "$schema", "https://json-schema.org/draft/2020-12/schema",
                        "$comment", "Written by NetworkSchema.java among the tests. Change that, and run SchemaTest.",
                        "title", "Nudge queueing network")
                .setAll(with(
                        file,
                        needs("until"),
                        needs("stations"),
                        anyOf(needs("arrivals"), needs("customers")),
                        when(
                                at("arrivals", schema("additionalProperties", noLoggedService)),
                                at("stations", schema("additionalProperties", ownService)))));
    }

    private List<Property> kinds() {
        ObjectNode shape = define("shape", number(0.05, MILLION));
        ObjectNode scaleOrMean = define(
                "scaleOrMean", allOf(needs("shape"), exactlyOne(Stream.of("scale", "mean")), at("mean", positive)));
        ObjectNode meanAndSd = define("meanAndSd", allOf(needs("mean"), needs("sd")));
        Property mean = key("mean", time);
        Property sd = key("sd", time);
        Property scale = key("scale", positive);
        return Stream.of(
                        key("constant", "Always this time.", time),
                        key("exponential", "The mean.", time),
                        key(
                                "uniform",
                                "The least and the greatest.",
                                schema("type", "array", "items", time, "minItems", 2, "maxItems", 2)),
                        key(
                                "triangular",
                                "The least, the most likely and the greatest.",
                                schema("type", "array", "items", time, "minItems", 3, "maxItems", 3)),
                        key(
                                "lognormal",
                                "Of the values, and not of their logarithms.",
                                with(mapping(key("mean", positive), sd), meanAndSd)),
                        key("normal", "A negative draw is drawn again.", with(mapping(mean, sd), meanAndSd)),
                        key(
                                "erlang",
                                "The sum of some exponentials, with this mean in all.",
                                with(mapping(key("stages", whole(1, MILLION)), mean), needs("stages"), needs("mean"))),
                        key(
                                "gamma",
                                "shape with scale or mean; or mean and sd.",
                                with(
                                        mapping(key("shape", shape), scale, mean, sd)
                                                .put("maxProperties", 2),
                                        anyOf(scaleOrMean, meanAndSd))),
                        key(
                                "weibull",
                                "shape with scale or mean.",
                                with(mapping(key("shape", shape), scale, mean), scaleOrMean)),
                        key(
                                "pareto",
                                "shape with scale, which is the least value, or mean.",
                                with(mapping(key("shape", above(1, MILLION)), scale, mean), scaleOrMean)),
                        key("empirical", "A file of samples, or an HdrHistogram table.", name))
                .map(kind -> kind.value().has("$ref")
                        ? kind
                        : key(kind.name(), kind.description(), define(kind.name(), kind.value())))
                .toList();
    }

    /** The keys of a distribution, and some more. */
    private ObjectNode distributionWith(ObjectNode column, Property... more) {
        List<Property> keys = new ArrayList<>(kinds);
        keys.addAll(List.of(
                key("shift", "Added to every draw.", time),
                key("column", "The column to read, by its header or as $2.", column),
                key("unit", "The unit of a file's plain numbers.", unit),
                key("count", "The column that says how many a row stands for, or 1.", name),
                key("where", "Only rows with one of these values in each column count. * is any text.", filter),
                key("except", "Rows with any of these values are left out.", filter)));
        keys.addAll(List.of(more));
        return mapping(keys.toArray(Property[]::new));
    }

    private ObjectNode distribution() {
        return with(
                distributionWith(name),
                exactlyOne(kinds.stream().map(Property::name)),
                when(has(FILE_KEYS), needs("empirical")));
    }

    private ObjectNode schedule(ObjectNode value) {
        ObjectNode steps =
                mapping(key("repeat", "The length of the cycle. Without it the last value holds for ever.", positive));
        steps.withObjectProperty("patternProperties").set("^\\+?" + DECIMAL + "$", value);
        return with(steps, not(schema("propertyNames", not(schema("pattern", "^\\+?[0._]+([eE].*)?$")))));
    }

    private ObjectNode stream() {
        ObjectNode service = with(
                mapping(
                        key("column", "A column of lengths of time.", name),
                        key("unit", "The unit of that column.", unit),
                        key("start", "The column at which service starts. The default is the arrival.", name),
                        key("end", "The column at which service ends.", name),
                        key(
                                "per",
                                "The time for each 1 in each of these columns.",
                                schema("type", "object", "additionalProperties", time, "minProperties", 1)),
                        key("shift", "Added to every service time.", time)),
                exactlyOne(Stream.of("column", "end", "per")),
                when(has("unit"), needs("column")),
                when(has("start"), needs("end")));
        ObjectNode classOfRow = with(
                mapping(key("column", name), key("values", "The class for each value in that column.", named(name))),
                needs("column"));
        ObjectNode sizes = schema(
                "type",
                "object",
                "patternProperties",
                schema("^\\+?(?=[0._]*[1-9])" + DECIMAL + "$", chance),
                "additionalProperties",
                false,
                "minProperties",
                1);
        return with(
                distributionWith(
                        anyOf(name, schema("type", "array", "items", name, "minItems", 1, "maxItems", 2)),
                        key(
                                "rate",
                                "Random arrivals in each unit of time: a number, or steps as {0: 2, 480: 5}.",
                                define("rate", anyOf(time, schedule(time)))),
                        key("trace", "A log with the time of each arrival.", name),
                        key("start", "The time in the log that becomes 0. The default is its earliest.", name),
                        key("speed", "How many times as fast the log is replayed.", positive),
                        key("gaps", "Whether each number in the log is the time since the row before.", flag),
                        key("spread", "The arrivals of one stamp come at random over this time.", time),
                        key(
                                "service",
                                "Where a row's service time comes from.",
                                define("serviceOfRow", anyOf(name, service))),
                        key(
                                "class",
                                "The class of these customers, or the column of a log that gives it.",
                                define("classOfStream", anyOf(name, classOfRow))),
                        key(
                                "batch",
                                "How many come at once: a number, or sizes with their probabilities.",
                                define("sizes", anyOf(whole(1, MILLION), sizes)))),
                exactlyOne(Stream.concat(kinds.stream().map(Property::name), Stream.of("rate", "trace"))),
                when(has(FILE_KEYS), has("empirical", "trace")),
                when(has(LOG_KEYS), needs("trace")),
                when(has("rate", "trace"), not(has("shift"))),
                when(not(has("trace")), allOf(at("column", name), at("class", name))),
                notAlwaysZero);
    }

    private ObjectNode station() {
        Property service = key(
                "service",
                "How long a service takes. With logged, or with none, a log gives the time.",
                define("service", anyOf(distribution, word("logged"))));
        Property patience = key("patience", "A customer who has waited this long leaves.", anyTime);
        Property next = key(
                "next",
                "Where customers go on to: a station, a list with equal chances, or each with its probability or weight. The rest leave.",
                define(
                        "next",
                        anyOf(
                                name,
                                schema("type", "array", "items", name, "uniqueItems", true),
                                named(number(0, MILLION)))));
        Property becomes = key(
                "becomes",
                "The class that a customer takes on leaving, or several with their probabilities.",
                define("becomes", anyOf(name, named(chance))));
        ObjectNode byChance = at("next", schema("additionalProperties", chance));
        ObjectNode many = whole(1, MOST_CUSTOMERS);
        ObjectNode batch = with(
                mapping(
                        key("min", many),
                        key("max", many),
                        key("wait", "A smaller batch starts when a customer has waited this long.", time)),
                needs("max"));
        ObjectNode breakdown = with(
                mapping(
                        key("after", "From the end of a repair to the next failure.", positiveTime),
                        key("repair", anyTime),
                        key("servers", "How many servers fail. The default is all.", whole(1, MILLION))),
                needs("after"),
                needs("repair"));
        ObjectNode join = mapping(
                key("at", name),
                key("first", "How many branches of a fork must reply. The default is all.", whole(1, 100_000)));
        ObjectNode retry = with(
                mapping(
                        key("times", repeats),
                        key("backoff", "The pause before the first retry.", anyTime),
                        key("factor", "Multiplies each further pause.", above(0, MOST_REPEATS)),
                        key("maxBackoff", "The longest pause.", time)),
                needs("times"),
                when(has("factor", "maxBackoff"), needs("backoff")));
        ObjectNode hedge = with(mapping(key("after", anyTime), key("times", repeats)), needs("after"));
        return with(
                orNothing(mapping(
                        key(
                                "servers",
                                "How many serve at once: a number, infinite, or shifts as {0: 2, 480: 5}. The default is 1.",
                                define("servers", anyOf(whole(1, MILLION), infinite, schedule(whole(0, MILLION))))),
                        service,
                        next,
                        key("delay", "The travel time to the next station.", time),
                        key(
                                "capacity",
                                "The most customers present, those in service included.",
                                anyOf(many, infinite)),
                        key(
                                "whenFull",
                                "Whether a customer who finds the station full is lost, or waits at the station before.",
                                word("lose", "block")),
                        key(
                                "discipline",
                                "Who is served next.",
                                define("discipline", word("fifo", "lifo", "priority", "preemptive", "sharing"))),
                        patience,
                        key(
                                "batch",
                                "The most customers that a server takes at once.",
                                define("batch", anyOf(many, batch))),
                        key(
                                "whenShiftEnds",
                                "What a server who goes off duty does with a service under way.",
                                word("finish", "interrupt")),
                        key(
                                "onFailure",
                                "The station for those who are lost here, renege, or make a call that fails.",
                                name),
                        key("breakdown", "Failures that interrupt service.", define("breakdown", breakdown)),
                        becomes,
                        key(
                                "classes",
                                "What differs here for each class.",
                                define("treatments", named(orNothing(mapping(service, patience, next, becomes))))),
                        key(
                                "routing",
                                "How the next station is chosen.",
                                define(
                                        "routing",
                                        word("random", "round-robin", "shortest-queue", "two-choices", "fork"))),
                        key(
                                "join",
                                "The station at which requests reply and the customer goes on.",
                                define("join", anyOf(name, join))),
                        key(
                                "timeout",
                                "A request sent from here fails if it has not replied in this time.",
                                positiveTime),
                        key(
                                "retry",
                                "How often a failed request is sent again.",
                                define("retry", anyOf(repeats, retry))),
                        key(
                                "hedge",
                                "Sends a further request if there is no reply after this time.",
                                define("hedge", anyOf(time, hedge))),
                        key("cancel", "Whether requests that are no longer wanted leave the queues.", flag))),
                when(has("whenFull"), needs("capacity")),
                when(
                        has("onFailure"),
                        anyOf(has("capacity", "patience", "classes"), has(CALL_KEYS), is("routing", "fork"))),
                when(is("discipline", "preemptive", "sharing"), not(has("batch"))),
                when(
                        at("routing", word("random")),
                        allOf(byChance, at("classes", schema("additionalProperties", byChance)))),
                when(anyOf(has(CALL_KEYS), is("routing", "fork")), anyOf(needs("next"), has("classes"))),
                when(not(is("routing", "fork")), at("join", not(has("first")))));
    }
}

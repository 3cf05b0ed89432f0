package dev.nudge.models.queueing.schema;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.nudge.InputException;
import dev.nudge.models.queueing.QueueingNetwork;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Holds the schema, under a real validator, against the reader. */
class SchemaAgreementTest {
    private static final JsonMapper JSON = new JsonMapper();
    private static final Schema SCHEMA = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
            .getSchema(JSON.readTree(Path.of("docs/queueing-network.schema.json")));

    /** The reader's refusals that a schema cannot make: of names, of other files, and of one value beside another. */
    private static final Pattern BEYOND_A_SCHEMA = Pattern.compile(
            String.join(
                    "|",
                    "unknown (station|class)|declare the classes|several classes|duplicate key|given twice",
                    "\\.csv|cannot read|a file's unit|to convert the file's|nothing names the unit|\"start\" is after|a time must be a number",
                    "add up to|cannot differ|is above its second|must rise|must end before|must be after the last change|too short beside",
                    "its capacity is|never has a server|neither arrivals nor|can come back|has no \"next\"|(min|first) must be at most",
                    "for class|bring none from a log|no station takes them|a gamma's mean|(arrivals at|timeout of|breakdown of) .* above 0"));

    /** Between them they have every key. */
    private static final List<String> NETWORKS = List.of("""
            format: 1
            model: queueing-network
            unit: s
            until: 5000
            warmup: 0
            period: 10
            arrivals: {a: {exponential: 2, shift: 1, batch: {1: 0.5, 2: 0.5}}, b: [{rate: {0: 1, 5: 2, repeat: 9}}, {rate: 1, batch: 2}]}
            customers: {a: 1}
            stations:
              a: {servers: 2, service: {uniform: [0, 9]}, next: {b: 0}, delay: 1, capacity: 9, whenFull: block, discipline: lifo}
              b: {servers: {0: 1, 5: 0}, service: {constant: 1}, patience: 3, onFailure: a, whenShiftEnds: finish, batch: {min: 1, max: 2, wait: 1}}
            """, """
            until: 5000
            classes: {x: {priority: 1}, y: }
            customers: {a: {x: 1}}
            stations:
              a:
                service: {triangular: [0, 1, 9]}
                becomes: {y: 0}
                classes: {x: {service: {lognormal: {mean: 1, sd: 1}}, patience: {normal: {mean: 1, sd: 1}}, next: {a: 1}, becomes: y}}
                breakdown: {after: {weibull: {shape: 2, scale: 1}}, repair: {pareto: {shape: 2, mean: 1}}, servers: 1}
            """, """
            until: 5000
            arrivals: {a: {erlang: {stages: 2, mean: 1}}}
            stations:
              a: {routing: fork, next: [b], join: {at: a, first: 1}, timeout: 1, cancel: true, hedge: {after: 1, times: 1}}
              b: {routing: round-robin, next: {c: 2}, retry: {times: 1, backoff: {gamma: {shape: 1, scale: 1}}, factor: 2, maxBackoff: 9}}
              c: {service: {gamma: {mean: 1, sd: 1}}, batch: 2}
            """, """
            unit: s
            until: 5000
            classes: {x: }
            arrivals:
              a:
                - {trace: l.csv, column: [t], unit: s, start: 0, speed: 1, gaps: false, spread: 1, count: n, service: {column: n, unit: s}}
                - {trace: l.csv, column: t, service: {start: t, end: t, shift: 1}, class: {column: k, values: {q: x}}}
                - {trace: l.csv, column: t, service: {per: {n: 1}}, class: x, where: {k: [x]}}
            stations:
              a: {service: logged, next: b}
              b: {service: {empirical: l.csv, column: n, unit: ms, count: 1, except: {k: q}}}
            """);

    private static final JsonNode VALUES = yaml("""
            [0, 1, 2, -1, 0.5, 0.01, 1.0, 2.5, 1001, 2000000, 20000000, 2.0e+12, "0", "1", "+1", "1.0", " 1 ", "0.5", "5e-1", "-1", "2,5", "1_0e-1",
             true, "YES", "", null, a, x, nothing, infinite, INF, Logged, LIFO, sharing, Random, fork, Lose, interrupt, "1 s",
             [], [1], [1, 2], [1, 2, 3], [a, b], [a, a], [[1]], {}, {a: 1}, {a: 2}, {a: "2"}, {"0": 1}, {"1": 1},
             {constant: 1}, {constant: 0}, {Exponential: "1_000"}, {constant: 1, exponential: 1}, {rate: 1}, {mean: 1, sd: 1}]
            """);

    @TempDir
    Path folder;

    @BeforeEach
    void writeTheLog() throws IOException {
        Files.writeString(folder.resolve("l.csv"), "t,n,k\n0,1,x\n7,2,x\n");
    }

    @Test
    void theExamplesAreValid() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("examples"))) {
            assertThat(files.filter(file -> file.toString().endsWith(".yaml")))
                    .isNotEmpty()
                    .allSatisfy(file -> assertThat(SCHEMA.validate(yaml(Files.readString(file))))
                            .isEmpty());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1_000 | discipline: fifo                   | true
            "100" | servers: "2"                       | true
            100   | discipline: LIFO                   | true
            100   | Capacity: Infinite                 | true
            100   | next: {a: 2}                       | false
            100   | next: {a: 2}, routing: round-robin | true
            100   | discipline: sharing, batch: 2      | false
            """)
    void bothTakeOrRefuseWhatPeopleWrite(String until, String keys, boolean valid) throws IOException {
        JsonNode file = yaml(
                "until: %s\ncustomers: {a: 1}\nstations: {a: {service: {constant: 1}, %s}}".formatted(until, keys));
        assertThat(refusal(file).isEmpty()).isEqualTo(valid);
        assertThat(SCHEMA.validate(file).isEmpty()).isEqualTo(valid);
    }

    @Test
    void theSchemaHasEveryKeyThatTheReaderLists() throws IOException {
        for (String text : NETWORKS) {
            JsonNode network = yaml(text);
            assertThat(refusal(network)).isEmpty();
            assertThat(SCHEMA.validate(network)).isEmpty();
            for (String place : places(network, "")) {
                JsonNode spoilt = network.deepCopy();
                if (spoilt.at(place) instanceof ObjectNode mapping) {
                    mapping.put("zzzzzz", 1);
                    String listed = refusal(spoilt)
                            .filter(why -> why.contains("unknown key"))
                            .orElse("");
                    mapping.remove("zzzzzz");
                    for (String key :
                            listed.replaceFirst(".*the valid names are ", "").split(", | and \\d+ more", 0)) {
                        assertThat(key.isEmpty() || SCHEMA.getSchemaNode().findValue(key) != null)
                                .as(key)
                                .isTrue();
                    }
                }
            }
        }
    }

    @Test
    @Tag("slow")
    void theyAgreeOnEverySingleChangeAndOnRandomPairs() throws IOException {
        Map<String, String> disagreements = new TreeMap<>();
        int[] verdicts = new int[3];
        Random random = new Random(1);
        for (String text : NETWORKS) {
            JsonNode network = yaml(text);
            List<Consumer<JsonNode>> changes = changes(network);
            for (int index = 0; index < changes.size() * 5 / 4; index++) {
                JsonNode file = network.deepCopy();
                changes.get(index < changes.size() ? index : random.nextInt(changes.size()))
                        .accept(file);
                if (index >= changes.size()) {
                    changes.get(random.nextInt(changes.size())).accept(file);
                }
                Optional<String> refusal = refusal(file);
                var faults = SCHEMA.validate(file);
                verdicts[refusal.isEmpty() ? 0 : faults.isEmpty() ? 2 : 1]++;
                if (refusal.isEmpty()
                        ? !faults.isEmpty()
                        : faults.isEmpty()
                                && !BEYOND_A_SCHEMA.matcher(refusal.get()).find()) {
                    disagreements.putIfAbsent(
                            refusal.orElseGet(() -> faults.getFirst().toString()), file.toString());
                }
            }
        }
        System.out.printf(
                "%d good, %d refused by both, %d by the reader alone%n", verdicts[0], verdicts[1], verdicts[2]);
        assertThat(disagreements).isEmpty();
        assertThat(verdicts[0]).isGreaterThan(1000);
        assertThat(verdicts[1]).isGreaterThan(3 * verdicts[2]);
    }

    /** Each value replaced by each of many; and each key removed, in capitals, and given to every mapping. */
    private static List<Consumer<JsonNode>> changes(JsonNode network) {
        Map<String, JsonNode> keys = new TreeMap<>();
        NETWORKS.stream()
                .map(SchemaAgreementTest::yaml)
                .forEach(each -> places(each, "")
                        .forEach(place -> keys.putIfAbsent(place.replaceFirst(".*/", ""), each.at(place))));
        keys.remove("");
        List<Consumer<JsonNode>> changes = new ArrayList<>();
        for (String place : places(network, "")) {
            if (network.at(place).isObject()) {
                keys.forEach((key, value) -> changes.add(file -> put(file.at(place), key, value)));
            }
            if (!place.isEmpty()) {
                String parent = place.substring(0, place.lastIndexOf('/'));
                String key = place.substring(parent.length() + 1);
                VALUES.forEach(value -> changes.add(file -> put(file.at(parent), key, value)));
                changes.add(file -> remove(file.at(parent), key));
                changes.add(file -> remove(file.at(parent), key)
                        .ifPresent(value -> put(file.at(parent), key.toUpperCase(Locale.ROOT), value)));
            }
        }
        return changes;
    }

    private static void put(JsonNode parent, String key, JsonNode value) {
        if (parent instanceof ObjectNode mapping) {
            mapping.set(key, value.deepCopy());
        } else if (parent instanceof ArrayNode list && key.matches("\\d") && list.has(Integer.parseInt(key))) {
            list.set(Integer.parseInt(key), value.deepCopy());
        }
    }

    private static Optional<JsonNode> remove(JsonNode parent, String key) {
        return parent instanceof ObjectNode mapping ? Optional.ofNullable(mapping.remove(key)) : Optional.empty();
    }

    /** The JSON pointers of a value and of everything in it. */
    private static List<String> places(JsonNode value, String place) {
        List<String> places = new ArrayList<>(List.of(place));
        value.properties().forEach(entry -> places.addAll(places(entry.getValue(), place + "/" + entry.getKey())));
        for (int item = 0; value.isArray() && item < value.size(); item++) {
            places.addAll(places(value.get(item), place + "/" + item));
        }
        return places;
    }

    private Optional<String> refusal(JsonNode file) throws IOException {
        try {
            QueueingNetwork.load(Files.writeString(folder.resolve("n.json"), file.toString()))
                    .diagram(Map.of());
            return Optional.empty();
        } catch (InputException refused) {
            return Optional.of(refused.getMessage());
        }
    }

    /** As an editor reads YAML, with none of Nudge's code. */
    private static JsonNode yaml(String text) {
        return JSON.valueToTree(new Load(LoadSettings.builder().build()).loadFromString(text));
    }
}

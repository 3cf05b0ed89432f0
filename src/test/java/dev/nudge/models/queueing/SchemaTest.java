package dev.nudge.models.queueing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.nudge.Simulation;
import java.nio.file.Path;
import java.util.Objects;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Keeps the schema's keys the same as the readers', which list theirs when they meet an unknown one. */
class SchemaTest {
    private static final JsonNode SCHEMA = new JsonMapper().readTree(Path.of("docs/queueing-network.schema.json"));

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                                                                | zzzzzz                      | 1
            /properties/classes/additionalProperties            | classes.x.zzzzzz            | 1
            /$defs/stream                                       | arrivals.a.zzzzzz           | 1
            /$defs/station                                      | stations.a.zzzzzz           | 1
            /$defs/station/properties/classes/additionalProperties | stations.a.classes       | {x: {zzzzzz: 1}}
            /$defs/station/properties/batch/anyOf/1             | stations.a.batch.zzzzzz     | 1
            /$defs/station/properties/breakdown                 | stations.a.breakdown.zzzzzz | 1
            /$defs/station/properties/join/anyOf/1              | stations.a.join.zzzzzz      | 1
            /$defs/station/properties/retry/anyOf/1             | stations.a.retry.zzzzzz     | 1
            /$defs/station/properties/hedge/anyOf/1             | stations.a.hedge.zzzzzz     | 1
            /$defs/distribution                                 | stations.a.service.zzzzzz   | 1
            /$defs/distribution/properties/erlang               | stations.a.service          | {erlang: {zzzzzz: 1}}
            /$defs/distribution/properties/gamma                | stations.a.service          | {gamma: {zzzzzz: 1}}
            /$defs/distribution/properties/weibull              | stations.a.service          | {weibull: {zzzzzz: 1}}
            /$defs/distribution/properties/pareto               | stations.a.service          | {pareto: {zzzzzz: 1}}
            """)
    void theSchemaHasTheKeysThatAreRead(String pointer, String path, String value) {
        Simulation network = Networks.of(folder, """
                until: 1
                classes: {x: }
                arrivals: {a: {rate: 1}}
                stations: {a: {service: {constant: 1}, next: b}, b: {service: {constant: 1}}}
                """);
        String message = catchThrowable(network.set(path, value)::run).getMessage();
        assertThat(SCHEMA.at(Objects.requireNonNullElse(pointer, "") + "/properties")
                        .propertyNames())
                .containsExactlyInAnyOrder(
                        message.replaceFirst(".*the valid names are ", "").split(", ", -1));
    }
}

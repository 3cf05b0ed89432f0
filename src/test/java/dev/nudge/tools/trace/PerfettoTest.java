package dev.nudge.tools.trace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Link;
import dev.nudge.Pe;
import dev.nudge.Scenario;
import dev.nudge.engine.run.settings.Settings;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Reads traces by the rules of Perfetto's importer: arrows are bound by id, and times are cut to whole nanoseconds. */
class PerfettoTest {
    @TempDir
    Path folder;

    @Test
    void anArrowJoinsItsOwnSendAndReceiveThoughTheyShareTheirTicks() {
        List<JsonNode> slices = slices((model, parameters) -> {
            Pe echo = model.pe("echo");
            Link<Long> loop = model.link(echo, echo, 3);
            echo.<Long>handler(pe -> pe.send(loop, 0L), (pe, message) -> pe.send(loop, pe.now()));
            model.until(30);
        });
        List<JsonNode> ends =
                slices.stream().filter(slice -> slice.has("flow_in")).toList();
        assertThat(ends).hasSize(9).allSatisfy(end -> {
            assertThat(end.get("name").asString()).isEqualTo("receive");
            assertThat(slices)
                    .filteredOn(slice ->
                            slice.has("flow_out") && slice.get("bind_id").equals(end.get("bind_id")))
                    .singleElement()
                    .satisfies(start -> assertThat(nanos(start, "ts")).isEqualTo(nanos(end, "ts") - 3000));
        });
    }

    @ParameterizedTest
    @CsvSource({
        "seconds, 1001000000000",
        "Hours, 3603600000000000",
        "ms, 1001000000",
        "us, 1001000",
        "ns, 1001",
        "cycles, 1001000000"
    })
    void knownUnitsAreTrueAndEverySliceShows(String unit, long nanos) {
        List<JsonNode> slices = slices((model, parameters) -> {
            model.unit(unit, 1_000_000);
            model.pe("sleeper").process(pe -> {
                pe.hold(1_001_000_000);
                pe.hold(1);
            });
        });
        assertThat(nanos(slices.getFirst(), "dur")).isEqualTo(nanos);
        assertThat(nanos(slices.getLast(), "ts")).isEqualTo(nanos);
        assertThat(nanos(slices.getLast(), "dur")).isPositive();
    }

    private static long nanos(JsonNode slice, String key) {
        JsonNode micros = slice.get(key);
        return micros.isIntegralNumber() ? micros.asLong() * 1000 : (long) (micros.asDouble() * 1000);
    }

    private List<JsonNode> slices(Scenario scenario) {
        Path file = folder.resolve("trace.json");
        assertThat(Trace.write(
                        scenario, Settings.DEFAULTS, new Trace.Filter(0, Double.POSITIVE_INFINITY, List.of()), file))
                .isEmpty();
        return new JsonMapper()
                .readTree(file)
                .get("traceEvents")
                .valueStream()
                .filter(event -> event.get("ph").asString().equals("X"))
                .toList();
    }
}

package dev.nudge.tools.trace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Group;
import dev.nudge.Scenario;
import dev.nudge.Topology;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.models.Matmul;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class InsightTest {
    private static Map<String, Object> profile(Scenario scenario) {
        return CriticalPath.of(scenario, Settings.DEFAULTS);
    }

    @Test
    void oneTokenCannotBeSpedUp() {
        Map<String, Object> profile = profile((model, parameters) -> {
            Group pes = model.group("pe", 10);
            Topology<Long> ring = Topology.ring(model, pes, 5);
            pes.server(pe -> {
                for (long token = pe.index() == 0 ? 0 : pe.readLong(ring.in(pe.index(), "left"));
                        ;
                        token = pe.readLong(ring.in(pe.index(), "left"))) {
                    pe.hold(3);
                    pe.send(ring.out(pe.index(), "right"), token);
                }
            });
            model.until(10_000);
        });
        assertThat(((Map<?, ?>) profile.get("speedUp")).values()).hasSize(8).allMatch(Double.valueOf(1)::equals);
        assertThat((String) profile.get("limit")).contains("a chain of");
    }

    @Test
    void independentPesScaleToTheirNumber() {
        Map<String, Object> profile = profile((model, parameters) -> {
            model.group("pe", 24).handler(pe -> pe.timer(1, 0L), (pe, timer) -> pe.timer(1, 0L));
            model.until(100);
        });
        assertThat(profile.get("speedUp"))
                .hasToString("{2=2.0, 4=4.0, 8=8.0, 16=16.0, 32=24.0, 64=24.0, 128=24.0, 256=24.0}");
        assertThat((String) profile.get("limit")).contains("the busiest PE, pe[0]");
    }

    @Test
    void aTraceHasTimelinesAndArrowsWithinItsLimits(@TempDir Path folder) {
        Path file = folder.resolve("trace.json");
        assertThat(Trace.write(
                        new Matmul(),
                        Settings.DEFAULTS,
                        new Trace.Filter(200, 600, List.of("cell[0]", "cell[1]")),
                        file))
                .isEmpty();
        JsonNode events = new JsonMapper().readTree(file).get("traceEvents");
        Function<String, List<JsonNode>> ofType = type -> events.valueStream()
                .filter(event -> event.get("ph").asString().equals(type))
                .toList();
        assertThat(ofType.apply("M"))
                .map(event -> event.at("/args/name").asString())
                .containsExactlyInAnyOrder("cell[0]", "cell[1]");
        assertThat(ofType.apply("X"))
                .isNotEmpty()
                .allSatisfy(slice -> assertThat(slice.get("ts").asDouble()).isBetween(200.0, 599.0));
        assertThat(ofType.apply("X")).anyMatch(slice -> slice.has("flow_in"));
    }
}

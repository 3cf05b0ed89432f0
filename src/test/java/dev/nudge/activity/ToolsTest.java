package dev.nudge.activity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Resource;
import dev.nudge.Scenario;
import dev.nudge.Simulation;
import dev.nudge.Sweep;
import dev.nudge.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The command's tools see activities. */
class ToolsTest {
    /** Two guests share a desk for 10 ticks each. */
    public static final class Desk implements Scenario {
        @Override
        public void build(Model model, Parameters parameters) {
            model.pe("office").process(pe -> {
                Resource desk = pe.resource("desk", 1);
                for (int i = 0; i < 2; i++) {
                    pe.spawn("guest", guest -> {
                        try (var _ = desk.acquire()) {
                            guest.hold(10);
                        }
                    });
                }
            });
        }
    }

    @Test
    void aRunIsTracedProfiledSampledAndSaved(@TempDir Path folder) throws IOException {
        Path trace = folder.resolve("trace.json");
        JsonNode result = Cli.succeeds(
                        "run",
                        Desk.class.getName(),
                        "--classpath=" + Files.createDirectory(folder.resolve("classes")),
                        "--json",
                        "--profile",
                        "--period=10",
                        "--trace=" + trace,
                        "--out=" + folder.resolve("out"))
                .json();
        assertThat(result.at("/profile/work").asLong()).isEqualTo(2);
        assertThat(result.at("/outputs/desk.utilization").asDouble()).isEqualTo(1);
        assertThat(folder.resolve("out")).isDirectoryContaining("glob:**series*");
        assertThat(new JsonMapper().readTree(trace).get("traceEvents").valueStream())
                .filteredOn(record -> record.get("ph").asString().equals("b"))
                .extracting(record -> record.get("name").asString() + " "
                        + record.at("/args/detail").asString())
                .containsExactly(
                        "office: guest#1 waits for the timeout at 10",
                        "office: guest#2 waits for a request for resource \"desk\"",
                        "office: guest#2 waits for the timeout at 20");
    }

    @Test
    void aSweepEstimatesWhatResourcesReport() {
        Sweep.Point point =
                Sweep.of(Simulation.of(new Desk())).replications(2).run().getFirst();
        assertThat(point.estimate("desk.utilization").mean()).isEqualTo(1);
    }
}

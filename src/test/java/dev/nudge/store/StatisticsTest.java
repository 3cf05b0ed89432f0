package dev.nudge.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Measurement;
import dev.nudge.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.HdrHistogram.HistogramLogProcessor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class StatisticsTest {
    @TempDir
    Path folder;

    private String network;

    @BeforeEach
    void writeNetwork() throws IOException {
        network = Files.writeString(folder.resolve("n.yaml"), """
                unit: ms
                until: 100
                arrivals: {used: {constant: 10}}
                stations:
                  used: {service: {constant: 7}}
                  idle: {service: {constant: 7}}
                """).toString();
    }

    @Test
    void aStatisticOfNothingHasNoValue() throws IOException {
        Path out = folder.resolve("out");
        JsonNode json = Cli.succeeds("run", network, "--json", "--out=" + out).json();
        for (String key : List.of("mean", "min", "p50", "max")) {
            assertThat(json.at("/metrics/idle.response/" + key).isNull())
                    .as(key)
                    .isTrue();
        }
        assertThat(json.at("/outputs/stations/idle/meanResponse").isNull()).isTrue();
        assertThat(json.at("/outputs/stations/idle/utilization").isNumber()).isTrue();
        assertThat(SavedRun.read(out).report().metric("idle.response").mean()).isNaN();
        assertThat(Files.readString(out.resolve("report.html"))).contains("no value");
        assertThat(Cli.succeeds("run", network).out()).containsPattern("idle.meanResponse +no value");
    }

    @Test
    void aRunThatEndsInItsWarmUpMeasuresNothing() {
        JsonNode json = Cli.succeeds("run", network, "--json", "--set=warmup=50", "--until=40")
                .json();
        assertThat(json.at("/outputs/stations/used").values()).hasSize(7).allMatch(JsonNode::isNull);
    }

    @Test
    void equalValuesHaveNoSpread() {
        JsonNode metric = Cli.succeeds("run", network, "--json").json().at("/metrics/used.response");
        for (String key : List.of("min", "p50", "p99.9", "max")) {
            assertThat(metric.get(key).asLong()).isEqualTo(7_000_000);
        }
    }

    @Test
    void extremesAreExactAndAreSaved() {
        // Each customer waits 1 ms longer than the one before, and eight finish.
        Path out = folder.resolve("out");
        Cli.succeeds("run", network, "--set=stations.used.service.constant=11", "--out=" + out);
        Measurement response = SavedRun.read(out).report().metric("used.response");
        assertThat(response.percentile(0)).isEqualTo(11_000_000);
        assertThat(response.percentile(99.9)).isEqualTo(18_000_000);
        assertThat(response.percentile(100)).isEqualTo(18_000_000);
    }

    @Test
    void theCommandInTheLogsHeaderGivesTheModelsUnit() throws IOException {
        Cli.succeeds("run", network, "--set=stations.used.service.constant=7e-7", "--out=" + folder);
        Path log = folder.resolve("histograms.hlog");
        Matcher command =
                Pattern.compile("-i histograms.hlog (-tag used.response .*)").matcher(Files.readString(log));
        assertThat(command.find()).isTrue();
        List<String> arguments = new ArrayList<>(List.of(command.group(1).split(" ", -1)));
        assertThat(Long.parseLong(arguments.getLast()))
                .isEqualTo(SavedRun.read(folder).report().ticksPerUnit());
        arguments.addAll(
                List.of("-i", log.toString(), "-o", folder.resolve("processed").toString()));
        Runnable processor = new HistogramLogProcessor(arguments.toArray(String[]::new));
        processor.run();
        assertThat(Files.readString(folder.resolve("processed.hgrm"))).containsPattern("Total count += +9]");
    }
}

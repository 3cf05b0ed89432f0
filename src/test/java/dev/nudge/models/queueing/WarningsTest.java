package dev.nudge.models.queueing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nudge.Result;
import dev.nudge.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WarningsTest {
    @TempDir
    Path folder;

    private Result run(String yaml) throws IOException {
        return Simulation.of(QueueingNetwork.load(Files.writeString(folder.resolve("n.yaml"), yaml)))
                .run();
    }

    @Test
    void aClosedNetworkThatLosesCustomersNamesTheStationAndTheShare() throws IOException {
        String loop = """
                until: 10
                customers: {a: 2}
                stations:
                  a: {service: {constant: 1}, next: {a: 0.666, b: %s}}
                  b: {service: {constant: 1}, next: {a: 1}}
                """;
        assertThat(run(loop.formatted("0.332")).warnings())
                .singleElement()
                .asString()
                .contains("\"a\"", "by 0.002,");
        assertThat(run(loop.formatted("0.334")).warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {constant: 2}    | {constant: 2}    | 0
            {constant: 1}    | {constant: 2}    | 1
            {exponential: 2} | {constant: 2}    | 2
            {constant: 2}    | {exponential: 2} | 2
            """)
    void aFullStationHasASteadyStateOnlyIfNothingIsRandom(String gaps, String service, int warnings)
            throws IOException {
        assertThat(run("""
                until: 10
                arrivals: {a: %s}
                stations:
                  a: {service: %s, next: {b: 1}}
                  b: {service: {constant: 2}}
                """.formatted(gaps, service)).warnings()).hasSize(warnings);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Minutes       | 1
            wait_ms       | 1
            Time (h)      | 1
            waitMillis    | 1
            time/[us]     | 1
            seconds       | 0
            delays        | 0
            max_ms/(s)    | 0
            """)
    void samplesInAnotherUnitAreNoticed(String headerRows, int warnings) throws IOException {
        Files.writeString(folder.resolve("s.csv"), headerRows.replace('/', '\n') + "\n1\n2\n");
        assertThat(run("unit: s\nuntil: 9\narrivals: {a: {constant: 3}}\nstations: {a: {service: {empirical: s.csv}}}")
                        .warnings())
                .hasSize(warnings)
                .allMatch(warning -> warning.contains("s.csv"));
    }

    @Test
    void aKeyThatIsNoNearMissGetsTheValidOnes() {
        assertThatThrownBy(() -> run("until: 9\nstations: {a: {colour: red}}"))
                .hasMessageEndingWith(
                        "the valid names are servers, service, next, delay, capacity, whenFull, discipline, patience, batch, breakdown,"
                                + " whenShiftEnds, onFailure, classes, becomes, routing, join, timeout, retry, hedge, cancel");
    }
}

package dev.nudge.models.queueing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.nudge.InputException;
import dev.nudge.Result;
import dev.nudge.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TickTest {
    @TempDir
    Path folder;

    private Result run(String yaml) throws IOException {
        return Simulation.of(QueueingNetwork.load(Files.writeString(folder.resolve("n.yaml"), yaml)))
                .run();
    }

    private Result queue(String until, String gaps, String service) throws IOException {
        return run("until: %s\narrivals: {a: %s}\nstations:\n  a: {service: %s}".formatted(until, gaps, service));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0.008 | {constant: 4e-7}    | {constant: 1e-7}
            0.2   | {constant: 1e-5}    | {constant: 2.5e-6}
            0.08  | {exponential: 4e-6} | {exponential: 1e-6}
            0.2   | {constant: 1e-5}    | {uniform: [2.4e-6, 2.6e-6]}
            0.2   | {constant: 1e-5}    | {lognormal: {mean: 2.5e-6, sd: 0}}
            0.2   | {constant: 1e-5}    | {constant: 2e-6, shift: 5e-7}
            """)
    void timesNearAMillionthGetAFinerTick(String until, String gaps, String service) throws IOException {
        Result result = queue(until, gaps, service);
        assertThat(result.ticksPerUnit()).isGreaterThan(1_000_000);
        assertThat(result.metric("a.busy").mean()).isCloseTo(0.25, within(0.01));
    }

    @ParameterizedTest
    @ValueSource(strings = {"{constant: 3e-6}", "{constant: 0.333333333}", "{exponential: 0.0002}", "{constant: 0}"})
    void aFileThatAMillionthServesKeepsIt(String service) throws IOException {
        assertThat(queue("10", "{exponential: 1}", service).ticksPerUnit()).isEqualTo(1_000_000);
    }

    @Test
    void aServiceOfNothingStaysNegligible() throws IOException {
        assertThat(queue("0.001", "{constant: 2e-6}", "{constant: 0}")
                        .metric("a.busy")
                        .mean())
                .isLessThan(0.001);
    }

    @Test
    void aShortDelayIsNotRoundedAway() throws IOException {
        Result result = run("""
                until: 1
                customers: {a: 1}
                stations:
                  a: {service: {constant: 1e-6}, delay: 4e-7, next: {b: 1}}
                  b: {service: {constant: 1e-6}}
                """);
        assertThat((double) result.outputs().get("meanEndToEnd")).isCloseTo(2.4e-6, within(1e-12));
    }

    @Test
    void timesTooFarApartForAnyTickAreRefused() {
        assertThatThrownBy(() -> run("until: 1e12\ncustomers: {a: 1}\nstations:\n  a: {service: {constant: 1e-9}}"))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("n.yaml:4", "the service of station \"a\"", "\"until\"", "no tick");
    }
}

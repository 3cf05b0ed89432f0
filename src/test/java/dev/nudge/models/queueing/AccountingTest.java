package dev.nudge.models.queueing;

import static dev.nudge.models.queueing.Networks.output;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.nudge.InputException;
import dev.nudge.Result;
import dev.nudge.Simulation;
import dev.nudge.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whoever entered a network has completed, failed or is unfinished, and its figures say what they cover. */
class AccountingTest {
    @TempDir
    Path folder;

    private Simulation network(String lines) {
        return Networks.of(folder, lines.replace("; ", "\n"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "arrivals: {a: {rate: 3}}; stations: {a: {servers: infinite, service: {lognormal: {mean: 90, sd: 300}}}}",
                "arrivals: {a: {exponential: 0.3}}; stations: {a: {servers: 900, service: {exponential: 150}}}",
                "arrivals: {a: {rate: 3}}; stations: {a: {discipline: lifo, capacity: 80, service: {constant: 0.4}}}",
                "warmup: 750; arrivals: {a: {rate: {0: 3, 1: 2.9}}}; stations: {a: {service: {exponential: 0.4}}}",
                "arrivals: {c: {rate: 1}}; stations: {c: {next: a, retry: {times: 999, backoff: 3}},"
                        + " a: {capacity: 1, service: {exponential: 1.3}}}",
                "classes: {hi: {priority: 1}, lo: {priority: 2}}; arrivals: {a: [{constant: 1, class: hi},"
                        + " {constant: 200, class: lo}]}; stations: {a: {discipline: preemptive, service: {constant: 1}}}",
                "arrivals: {a: {rate: {0: 1, 9: 0}}}; stations: {a: {batch: {min: 50, max: 50}, service: {constant: 1}}}"
            })
    void thoseWhoAreLeftOutOfTheFiguresAreCountedAndWarnedOf(String lines) {
        Result result = network("until: 800; " + lines).run();
        assertThat(result.warnings()).singleElement().asString().contains("unfinished");
        assertThat(output(result, "unfinished")).isPositive();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "until: 300; arrivals: {a: {rate: 0.6}}; stations: {a: {service: {exponential: 1}}}",
                "until: 300; warmup: 200; arrivals: {a: {rate: 9}}; stations: {a: {servers: infinite, service: {exponential: 20}}}",
                "until: 300; customers: {a: 12}; stations: {a: {service: {exponential: 1}, next: a}}"
            })
    void aSteadyNetworkIsSeldomWarnedOfHoweverManyAreInside(String lines) {
        Simulation steady = network(lines);
        assertThat(LongStream.range(0, 20)
                        .filter(seed -> !steady.seed(seed).run().warnings().isEmpty()))
                .hasSizeLessThanOrEqualTo(1);
    }

    @Test
    void usersOfAClosedNetworkWhoFailAreWarnedOfOrGivenAWayBack() {
        Simulation closed = network(
                "until: 3000; warmup: 500; customers: {user: 8}; stations: {app: {service:"
                        + " {exponential: 1}, patience: 2, next: user}, user: {servers: infinite, service: {exponential: 9}, next: app}}");
        assertThat(closed.run().warnings()).singleElement().asString().contains("left for good", "onFailure");
        Result kept = closed.set("stations.app.onFailure", "user").run();
        assertThat(kept.warnings()).isEmpty();
        assertThat(kept.outputs()).containsEntry("unfinished", 8L).containsEntry("failed", 0L);
        assertThat(output(kept, "stations.app.renegedShare")).isPositive();
    }

    /** Erlang's loss formula at a load of 2: one line loses 2/3, and two lines 2/5. */
    @Test
    void overflowFromOneLineToAnotherLosesWhatTwoLinesDo() {
        Result result = network("until: 30000; arrivals: {a: {rate: 2}}; stations: {a: {capacity: 1, onFailure: b,"
                        + " service: {exponential: 1}}, b: {capacity: 1, service: {exponential: 1}}}")
                .run();
        assertThat(output(result, "stations.a.lostShare")).isCloseTo(2 / 3.0, withinPercentage(2));
        assertThat(output(result, "failed") / result.metric("entered").total()).isCloseTo(0.4, withinPercentage(2));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            capacity: 1, onFailure: a | n.yaml:3: a customer who fails at station "a" because a station is full
            onFailure: a              | n.yaml:3:
            capacity: 1, onFailure: z | n.yaml:3: unknown station "z"
            """)
    void aRouteOnFailureThatCannotWorkIsRefused(String keys, String message) {
        assertThatThrownBy(() -> network(
                                "until: 9; customers: {a: 1}; stations: {a: {service: {constant: 1}, " + keys + "}}")
                        .run())
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aCallerThatWouldTryAFullStationAtEveryTickIsRefused() {
        Simulation caller =
                network("until: 9; arrivals: {c: {rate: 1}}; stations: {c: {timeout: 2, next: a, onFailure: c},"
                        + " a: {capacity: 1, service: {constant: 1}}}");
        assertThatThrownBy(caller::run).hasMessageContaining("with no time passing");
        assertThat(output(caller.set("stations.c.delay", 0.5).run(), "failed")).isZero();
    }

    /** Blocking leaves the two stations 0.95 of what they are offered, and the queue varies by more than it grows in the span. */
    @Test
    void aLongWarmUpHidesNoOverload() {
        Simulation tandem =
                network("until: 8300; warmup: 8000; arrivals: {a: {rate: 1}}; stations: {a: {next: b, service:"
                        + " {exponential: 0.7}}, b: {service: {exponential: 0.7}, capacity: 1, whenFull: block}}");
        assertThat(LongStream.range(0, 6).mapToObj(seed -> tandem.seed(seed).run()))
                .allSatisfy(result ->
                        assertThat(result.warnings()).singleElement().asString().contains("no steady state"));
    }

    /** Four customers keep the server busy for 12 of the 33 minutes until the last has left. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "stations: {in: {next: a, timeout: 900}, a: {service: {constant: 3}}}",
                "stations: {in: {next: a, timeout: 9000}, a: {service: {constant: 3}}}",
                "stations: {in: {next: a, routing: random}, a: {service: {constant: 3}, breakdown: {after: 99, repair: 5}}}",
                "stations: {in: {next: a, routing: random}, a: {service: {constant: 3}, servers: {0: 1, 60: 4, repeat: 90}}}",
                "period: 7; stations: {in: {next: a, routing: random}, a: {service: {constant: 3}, patience: 500}}"
            })
    void timersThatOutlastALogDiluteNoAverage(String lines) throws IOException {
        Files.writeString(folder.resolve("log.csv"), "time\n0\n1\n20\n30\n");
        Result result = network("unit: min; until: 5000; arrivals: {in: {trace: log.csv}}; " + lines)
                .run();
        assertThat(output(result, "stations.a.utilization")).isCloseTo(12 / 33.0, within(1e-6));
        assertThat(output(result, "stations.a.throughput")).isCloseTo(4 / 33.0, within(1e-6));
        assertThat(result.cutShort()).isFalse();
    }

    @Test
    void theResultSaysWhatSpanItCovers() {
        network("unit: s; until: 50; warmup: 5; arrivals: {a: {constant: 7}}; stations: {a: {service: {constant: 1}}}");
        String file = folder.resolve("n.yaml").toString();
        assertThat(Cli.succeeds("run", file).out()).containsPattern("measured +from 5 to 50 s");
        var json = Cli.succeeds("run", file, "--json").json();
        assertThat(json.get("measuredFrom").asLong()).isEqualTo(5_000_000);
        assertThat(json.get("measuredUntil").asLong()).isEqualTo(50_000_000);
    }

    @Test
    void aCrowdFromTheWarmUpTakesNoShareAboveOne() {
        Result result = network("until: 40; warmup: 2; customers: {c: 30}; arrivals: {c: {constant: 15}}; stations:"
                        + " {c: {next: a, timeout: 4.5}, a: {service: {constant: 1}, patience: 6.5}}")
                .run();
        assertThat(output(result, "stations.a.renegedShare")).isEqualTo(23 / 31.0);
        assertThat(output(result, "stations.c.failedShare")).isEqualTo(26 / 31.0);
        assertThat(output(result, "stations.c.timedOutShare")).isEqualTo(26 / 31.0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"random", "round-robin", "shortest-queue"})
    void aDepartureMakesRoomForAnArrivalThatTiesWithIt(String routing) {
        Result result = network("until: 200; arrivals: {cut: {constant: 3}}; stations: {cut: {service: {constant: 2},"
                        + " next: paint, routing: " + routing + "}, paint: {service: {constant: 3}, capacity: 1}}")
                .run();
        assertThat(output(result, "stations.paint.lostShare")).isZero();
    }

    /** At 4 the second customer takes the server, before the third arrives. So it waits for 2, and the third for 3. */
    @ParameterizedTest
    @ValueSource(strings = {"random", "shortest-queue"})
    void aFreedServerIsGivenBeforeAnArrivalThatTiesWithIt(String routing) throws IOException {
        Files.writeString(folder.resolve("log.csv"), "time\n0\n1\n3\n");
        Result result = network("until: 99; arrivals: {a: {trace: log.csv}}; stations: {a: {service: {constant: 1},"
                        + " next: b, routing: " + routing + "}, b: {service: {constant: 3}, discipline: lifo}}")
                .run();
        assertThat(result.metric("b.wait").percentile(100) / 1e6).isCloseTo(3, within(1e-3));
    }

    @Test
    void aRateGivesTheMetricsOutputsAndWarningsThatItsGapsDo() {
        Simulation gaps =
                network("until: 40; arrivals: {a: {exponential: 0.5}}; stations: {a: {service: {exponential: 1}}}");
        Result plain = gaps.run();
        Result general = gaps.set("arrivals.a", "{rate: 2}").run();
        assertThat(plain.metrics().keySet())
                .containsExactlyElementsOf(general.metrics().keySet());
        assertThat(plain.outputs().keySet())
                .containsExactlyElementsOf(general.outputs().keySet());
        assertThat(keysOfStation(plain)).isEqualTo(keysOfStation(general));
        assertThat(plain.warnings()).isNotEmpty().isEqualTo(general.warnings());
    }

    private static String keysOfStation(Result result) {
        return ((Map<?, ?>) ((Map<?, ?>) result.outputs().get("stations")).get("a"))
                .keySet()
                .toString();
    }
}

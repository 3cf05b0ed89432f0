package dev.nudge.models.queueing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.nudge.Protocol;
import dev.nudge.Result;
import dev.nudge.Simulation;
import dev.nudge.models.queueing.fifo.Lookahead;
import dev.nudge.text.Keywords;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Outputs against queueing theory, within three standard errors of sixty seeded replications. */
class TheoryTest {
    private static final String HEAD = "until: 30000\nwarmup: 500\n";

    @TempDir
    Path folder;

    private Simulation network(String yaml) throws IOException {
        return Simulation.of(QueueingNetwork.load(Files.writeString(folder.resolve("n.yaml"), yaml)));
    }

    private List<Result> replicate(String yaml) throws IOException {
        Simulation network = network(HEAD + yaml);
        return LongStream.rangeClosed(1, 60)
                .mapToObj(seed -> network.seed(seed).run())
                .toList();
    }

    private static void agrees(List<Result> runs, ToDoubleFunction<Result> output, double theory) {
        double mean = runs.stream().mapToDouble(output).average().orElseThrow();
        double variance = runs.stream()
                        .mapToDouble(run -> Math.pow(output.applyAsDouble(run) - mean, 2))
                        .sum()
                / (runs.size() - 1);
        double error = 3 * Math.sqrt(variance / runs.size());
        assertThat(mean).isCloseTo(theory, within(error));
        assertThat(error).isLessThan(0.06 * theory);
    }

    private static ToDoubleFunction<Result> station(String name, String output) {
        return result -> (double) ((Map<?, ?>) ((Map<?, ?>) result.outputs().get("stations")).get(name)).get(output);
    }

    @Test
    void oneExponentialServer() throws IOException {
        List<Result> runs = replicate("arrivals: {a: {exponential: 1}}\nstations: {a: {service: {exponential: 0.6}}}");
        agrees(runs, station("a", "meanResponse"), 1.5);
        agrees(runs, station("a", "utilization"), 0.6);
        agrees(runs, station("a", "meanInStation"), 1.5);
        agrees(runs, result -> result.metric("a.response").percentile(99) / 1e6, 1.5 * Math.log(100));
    }

    @Test
    void threeServersFollowErlangsFormula() throws IOException {
        List<Result> runs =
                replicate("arrivals: {a: {exponential: 1}}\nstations: {a: {servers: 3, service: {exponential: 2}}}");
        agrees(runs, station("a", "meanResponse"), 2 + (4.0 / 9) / 0.5);
        agrees(runs, station("a", "utilization"), 2.0 / 3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {constant: 0.6}                      | 0
            {uniform: [0, 0.6], shift: 0.3}      | 0.03
            {lognormal: {mean: 0.6, sd: 0.4}}    | 0.16
            {empirical: samples.csv}             | 0.16
            """)
    void generalServiceFollowsPollaczekKhinchine(String service, double variance) throws IOException {
        Files.writeString(folder.resolve("samples.csv"), "0.2\n1.0\n");
        agrees(
                replicate("arrivals: {a: {exponential: 1}}\nstations: {a: {service: " + service + "}}"),
                station("a", "meanResponse"),
                0.6 + (variance + 0.36) / (2 * 0.4));
    }

    @Test
    void anOpenNetworkWithFeedbackFollowsJackson() throws IOException {
        List<Result> runs = replicate("""
                arrivals: {a: {exponential: 2}}
                stations:
                  a: {service: {exponential: 0.9}, next: {b: 0.5}}
                  b: {service: {exponential: 1.5}, next: {a: 0.5}, delay: 3}
                """);
        agrees(runs, station("a", "throughput"), 2.0 / 3);
        agrees(runs, station("a", "meanInStation"), 1.5);
        agrees(runs, station("b", "meanInStation"), 1);
        agrees(runs, result -> (double) result.outputs().get("meanEndToEnd"), (1.5 + 1 + 3.0 / 6) * 2);
    }

    @Test
    void aClosedNetworkFollowsMeanValueAnalysis() throws IOException {
        double[] demand = {1, 0.6 * 2, 0.4 * 1.5};
        double[] present = new double[3];
        double throughput = 0;
        for (int customers = 1; customers <= 5; customers++) {
            double[] residence = IntStream.range(0, 3)
                    .mapToDouble(i -> demand[i] * (1 + present[i]))
                    .toArray();
            double rate = customers / Arrays.stream(residence).sum();
            Arrays.setAll(present, i -> rate * residence[i]);
            throughput = rate;
        }
        List<Result> runs = replicate("""
                customers: {cpu: 5}
                stations:
                  cpu: {service: {exponential: 1}, next: {disk: 0.6, tape: 0.4}}
                  disk: {service: {exponential: 2}, next: {cpu: 1}}
                  tape: {service: {exponential: 1.5}, next: {cpu: 1}}
                """);
        agrees(runs, station("cpu", "throughput"), throughput);
        agrees(runs, station("disk", "meanInStation"), present[1]);
    }

    @ParameterizedTest
    @ValueSource(strings = {"{exponential: 0.5, shift: 0.1}", "{constant: 0.5}", "{constant: 0}"})
    void theLookaheadModelChangesNoOutput(String service) throws IOException {
        Simulation network = network("""
                until: 300
                arrivals: {a: {constant: 2}}
                customers: {b: 3, c: 2}
                stations:
                  a: {service: %s, next: {a: 0.1, b: 0.4, c: 0.4}}
                  b: {service: {uniform: [0, 2]}, next: {a: 0.3, c: 0.5}, delay: 0.5}
                  c: {servers: 2, service: %<s, next: {a: 0.3, b: 0.3}}
                """.formatted(service));
        Result expected = network.protocol(Protocol.SEQUENTIAL).run();
        for (Lookahead lookahead : Lookahead.values()) {
            Result result = network.set("lookahead", Keywords.of(lookahead))
                    .partitionPerPe()
                    .workers(2)
                    .run();
            assertThat(result.outputs()).isEqualTo(expected.outputs());
            assertThat(result.metrics()).isEqualTo(expected.metrics());
        }
    }
}

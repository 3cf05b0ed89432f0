package dev.nudge.models.queueing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.nudge.Result;
import dev.nudge.Simulation;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Networks that are not plain against theory, within 3.5 standard errors of twenty seeded replications. */
@Tag("slow")
class GeneralTheoryTest {
    private static final String POISSON = "arrivals: {a: {exponential: 1}}\n";
    private static final String TWO_CLASSES = """
            classes: {high: {priority: 1}, low: {priority: 2}}
            arrivals: {a: [{rate: 0.3, class: high}, {rate: 0.2, class: low}]}
            stations:
              a: {discipline: %s, service: {exponential: 1}, classes: {low: {service: {constant: 1.5}}}}
            """;

    @TempDir
    Path folder;

    private List<Result> runs = List.of();

    private void replicate(String yaml) {
        Simulation network =
                Networks.of(folder, "until: 10000\nwarmup: 200\n" + yaml).workers(1);
        runs = LongStream.rangeClosed(1, 20)
                .mapToObj(seed -> network.seed(seed).run())
                .toList();
    }

    private void agrees(String output, double theory) {
        double[] values =
                runs.stream().mapToDouble(run -> Networks.output(run, output)).toArray();
        double mean = Arrays.stream(values).average().orElseThrow();
        double variance =
                Arrays.stream(values).map(value -> Math.pow(value - mean, 2)).sum() / (values.length - 1);
        double error = 3.5 * Math.sqrt(variance / values.length);
        assertThat(mean).as(output).isCloseTo(theory, within(error));
        assertThat(error).as(output).isLessThan(0.08 * theory);
    }

    /** The steady state of a birth-death chain with births at rate 1. */
    private static double[] chain(int most, IntToDoubleFunction deathRate) {
        double[] weights = new double[most + 1];
        Arrays.setAll(weights, n -> n == 0 ? 1 : weights[n - 1] / deathRate.applyAsDouble(n));
        double sum = Arrays.stream(weights).sum();
        return Arrays.stream(weights).map(weight -> weight / sum).toArray();
    }

    private static double meanBeyond(int servers, double[] chances) {
        return IntStream.range(servers, chances.length)
                .mapToDouble(n -> (n - servers) * chances[n])
                .sum();
    }

    @Test
    void finiteCapacityFollowsMMcK() {
        replicate(POISSON + "stations: {a: {servers: 3, capacity: 6, service: {exponential: 3}}}");
        double[] chances = chain(6, n -> Math.min(n, 3) / 3.0);
        agrees("stations.a.lostShare", chances[6]);
        agrees("stations.a.meanInStation", meanBeyond(0, chances));
        agrees("stations.a.meanWait", meanBeyond(3, chances) / (1 - chances[6]));
        agrees("stations.a.utilization", 1 - chances[6]);
    }

    @Test
    void patienceFollowsErlangA() {
        replicate(POISSON + "stations: {a: {servers: 3, service: {exponential: 3}, patience: {exponential: 4}}}");
        double[] chances = chain(80, n -> Math.min(n, 3) / 3.0 + Math.max(0, n - 3) / 4.0);
        agrees("stations.a.renegedShare", meanBeyond(3, chances) / 4);
        agrees("stations.a.meanInStation", meanBeyond(0, chances));
    }

    @ParameterizedTest
    @ValueSource(strings = {"{constant: 0.6}", "{lognormal: {mean: 0.6, sd: 1}}"})
    void processorSharingDependsOnTheMeanAlone(String service) {
        replicate(POISSON + "stations: {a: {discipline: sharing, service: " + service + "}}");
        agrees("stations.a.meanResponse", 0.6 / (1 - 0.6));
        agrees("stations.a.utilization", 0.6);
    }

    @Test
    void infiniteServersHoldTheOfferedLoad() {
        replicate(POISSON + "stations: {a: {servers: infinite, service: {weibull: {shape: 0.7, mean: 7}}}}");
        agrees("stations.a.meanInStation", 7);
        agrees("stations.a.meanResponse", 7);
        assertThat(Networks.output(runs.getFirst(), "stations.a.meanWait")).isZero();
    }

    @Test
    void priorityFollowsCobham() {
        replicate(TWO_CLASSES.formatted("priority"));
        double residual = (0.3 * 2 + 0.2 * 2.25) / 2;
        agrees("stations.a.classes.high.meanWait", residual / 0.7);
        agrees("stations.a.classes.low.meanWait", residual / (0.7 * 0.4));
    }

    @Test
    void preemptionHidesTheLowClassFromTheHigh() {
        replicate(TWO_CLASSES.formatted("preemptive"));
        agrees("classes.high.meanEndToEnd", 1 / 0.7);
        agrees("classes.low.meanEndToEnd", 1.5 / 0.7 + (0.3 * 2 + 0.2 * 2.25) / 2 / (0.7 * 0.4));
    }

    @Test
    void aClosedNetworkOfTwoClassesFollowsBcmp() {
        replicate("""
                classes: {x: {}, y: {}}
                customers: {think: {x: 3, y: 2}}
                stations:
                  think: {servers: infinite, next: cpu, classes: {x: {service: {constant: 4}}, y: {service: {uniform: [0, 4]}}}}
                  cpu:
                    discipline: sharing
                    classes:
                      x: {service: {erlang: {stages: 3, mean: 0.5}}, next: disk}
                      y: {service: {exponential: 1}, next: {disk: 0.5, think: 0.5}}
                  disk: {service: {exponential: 0.8}, next: think}
                """);
        // Mean value analysis over every smaller population.
        double[] think = {4, 2};
        double[][] demand = {{0.5, 0.8}, {1, 0.4}};
        double[][][] present = new double[4][3][2];
        double[] throughput = new double[2];
        for (int x = 0; x <= 3; x++) {
            for (int y = 0; y <= 2; y++) {
                for (int c = 0; c < 2; c++) {
                    int population = c == 0 ? x : y;
                    if (population > 0) {
                        double[] seen = present[x - 1 + c][y - c];
                        double[] residence = {demand[c][0] * (1 + seen[0]), demand[c][1] * (1 + seen[1])};
                        throughput[c] = population / (think[c] + residence[0] + residence[1]);
                        present[x][y][0] += throughput[c] * residence[0];
                        present[x][y][1] += throughput[c] * residence[1];
                    }
                }
            }
        }
        agrees("stations.cpu.classes.x.throughput", throughput[0]);
        agrees("stations.cpu.classes.y.throughput", throughput[1]);
        agrees("stations.cpu.meanInStation", present[3][2][0]);
        agrees("stations.disk.meanInStation", present[3][2][1]);
    }

    @Test
    void aTwoWayForkFollowsNelsonAndTantawi() {
        replicate(POISSON + "stations: {a: {routing: fork, next: [b, c]}, b: &s {service: {exponential: 0.6}}, c: *s}");
        agrees("meanEndToEnd", (12 - 0.6) / 8 * 1.5);
    }

    @Test
    void theFirstTwoOfThreeAreAnOrderStatistic() {
        replicate(POISSON + """
                stations:
                  a: {routing: fork, next: [b, c, d], join: {first: 2}}
                  b: &s {servers: infinite, service: {exponential: 6}}
                  c: *s
                  d: *s
                """);
        agrees("meanEndToEnd", 6.0 / 3 + 6.0 / 2);
    }

    @Test
    void timeoutsRetriesAndHedgesFollowTheExponentialTail() {
        String callee = ", next: b}, b: {servers: infinite, service: {exponential: 1}}}";
        double late = Math.exp(-1);
        replicate(POISSON + "stations: {a: {timeout: 1, retry: 1" + callee);
        agrees("stations.a.timedOutShare", late);
        agrees("stations.a.failedShare", late * late);
        agrees("stations.a.requestsPerCall", 1 + late);
        replicate(POISSON + "stations: {a: {hedge: 1" + callee);
        agrees("meanEndToEnd", 1 - late / 2);
    }

    @Test
    void batchesOfArrivalsAndBreakdownsFollowTheirFormulas() {
        replicate("arrivals: {a: {rate: 0.25, batch: {1: 0.5, 3: 0.5}}}\nstations: {a: {service: {exponential: 1}}}");
        agrees("stations.a.meanInStation", 0.5 / (1 - 0.5) * (5.0 / 2 + 1) / 2);
        // A fifth come during a repair, and each unit of service meets a quarter of a failure.
        replicate(POISSON + """
                stations:
                  a: {servers: infinite, service: {constant: 2}, breakdown: {after: {exponential: 4}, repair: {exponential: 1}}}
                """);
        agrees("stations.a.meanResponse", 0.2 * 1 + 2 * (1 + 1.0 / 4));
    }

    @Test
    void aChangingRateBringsItsIntegral() {
        replicate("arrivals: {a: {rate: {0: 2, 1: 0, 3: 0.5, repeat: 5}}}\nstations: {a: {service: {constant: 0.1}}}");
        agrees("stations.a.throughput", 3.0 / 5);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {erlang: {stages: 4, mean: 0.6}}    | 0.6      | 0.09
            {triangular: [0, 0.3, 1.5]}         | 0.6      | 0.105
            {gamma: {shape: 0.5, scale: 1}}     | 0.5      | 0.5
            {gamma: {mean: 0.6, sd: 0.2}}       | 0.6      | 0.04
            {normal: {mean: 0, sd: 0.5}}        | 0.398942 | 0.090845
            {weibull: {shape: 2, scale: 0.5}}   | 0.443113 | 0.053650
            {pareto: {shape: 5, scale: 0.4}}    | 0.5      | 0.016667
            """)
    void eachDistributionHasItsMeanAndVariance(String service, double mean, double variance) {
        replicate(POISSON + "stations: {a: {service: " + service + "}}");
        agrees("stations.a.utilization", mean);
        agrees("stations.a.meanWait", (variance + mean * mean) / (2 * (1 - mean)));
    }
}

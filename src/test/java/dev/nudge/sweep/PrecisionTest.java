package dev.nudge.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Metric;
import dev.nudge.Simulation;
import dev.nudge.Sweep;
import dev.nudge.cli.Cli;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrecisionTest {
    private static final Sweep SWEEP =
            Sweep.of(Simulation.of(new SingleServer())).vary("load", 0.1, 0.6);

    @TempDir
    Path one;

    @TempDir
    Path other;

    @Test
    void eachPointGetsTheRunsThatItNeeds() {
        List<Sweep.Point> points = SWEEP.precision(0.04, "meanResponse", 1000).run();
        for (Sweep.Point point : points) {
            Sweep.Estimate estimate = point.estimate("meanResponse");
            assertThat((estimate.high() - estimate.mean()) / estimate.mean()).isBetween(0.025, 0.04);
        }
        assertThat(points.getLast().runs())
                .hasSizeGreaterThan(3 * points.getFirst().runs().size());
    }

    @Test
    void theTablesDoNotDependOnCoresOrOnWhatTheFolderHeldBefore() {
        SWEEP.precision(0.05, "meanResponse", 500).cores(1).run(one);
        SWEEP.replications(3).run(other);
        SWEEP.precision(0.05, "meanResponse", 13).run(other);
        SWEEP.precision(0.03, "metrics.response.p99", 200).run(other);
        SWEEP.precision(0.05, "meanResponse", 500).cores(3).run(other);
        Table.assertSameResults(other, one);
        assertThat(SavedSweep.read(other).finished())
                .isEqualTo(SavedSweep.read(one).finished());
        assertThat(SavedSweep.read(other).missing()).isEmpty();
    }

    @Test
    void theCommandStatesItsCapAndWarnsOnReachingIt() throws IOException {
        Cli cli = sweep("--precision=0.01%", "--of=metrics.endToEnd.p99", "--max-replications=12");
        assertThat(cli.status()).isZero();
        assertThat(cli.out()).contains("12 runs at 1 points, each until 0.01% or 12 runs");
        assertThat(cli.err()).contains("within the cap of 12");
        Table summary = Table.read(one.resolve("summary.csv"));
        assertThat(summary.column("precision.met")).containsExactly("false");
        assertThat(one.resolve("report.html")).content().contains("Precision of metrics.endToEnd.p99");
    }

    /** One run in four is a bad day, on which everything takes ten times as long. A bad day's values are from 10 to 20 thousand. */
    private static Sweep days() {
        return Sweep.of(Simulation.of((model, _) -> {
            Metric delay = model.histogram("delay");
            model.pe("road").process(pe -> {
                long least = pe.random().nextInt(4) == 0 ? 10_000 : 1000;
                for (int i = 0; i < 100; i++) {
                    pe.record(delay, pe.random().nextLong(least, 2 * least));
                }
            });
            model.output("worstTwentieth", result -> result.metric("delay").percentile(95) / 1000.0);
            model.output("gridlock", _ -> 0);
            model.output("open", _ -> 1);
        }));
    }

    @Test
    void aPercentileIsThatOfAllTheRunsValues() {
        Sweep.Estimate p99 = days().precision(0.05, "metrics.delay.p99", 400)
                .run()
                .getFirst()
                .estimate("metrics.delay.p99");
        assertThat(19_600.0).isBetween(p99.low(), p99.high());
        assertThat(p99.high() - p99.mean()).isLessThan(0.05 * p99.mean());
    }

    @Test
    void anOutputThatIsEachRunsOwnPercentileIsInDoubt() throws IOException {
        days().precision(0.3, "worstTwentieth", 200).run(one);
        assertThat(Table.read(one.resolve("summary.csv"))
                        .column("precision.doubt")
                        .getFirst())
                .contains("too short", "metrics.delay.p95");
    }

    @Test
    void whatWasNeverSeenIsNotPrecise() throws IOException {
        assertThat(days().precision(0.05, "gridlock", 25).run(one).getFirst().runs())
                .hasSize(25);
        assertThat(Table.read(one.resolve("summary.csv")).column("precision.met"))
                .containsExactly("false");
        assertThat(days().precision(0.05, "open", 200).run().getFirst().runs()).hasSizeBetween(60, 120);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --precision=1%                                                | needs --of
            --of=completed                                                | needs --precision
            --precision=5 --of=completed                                  | did you mean 5%
            --precision=0% --of=completed                                 | above 0
            --precision=1% --of=complete                                  | did you mean "completed"
            --precision=1% --of=completed --replications=9 --max-replications=5 | fewer than the 9
            """)
    void aMistakeIsRefused(String options, String message) {
        Cli cli = sweep(options.split(" ", -1));
        assertThat(cli.status()).isEqualTo(2);
        assertThat(cli.err()).contains(message);
    }

    private Cli sweep(String... options) {
        return Cli.run(Stream.concat(
                        Stream.of("sweep", "examples/mm1.yaml", "--until=12000", "--out=" + one), Stream.of(options))
                .toArray(String[]::new));
    }
}

package dev.nudge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nudge.cli.Cli;
import dev.nudge.engine.Engine;
import dev.nudge.engine.run.result.RunReport;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.proof.Ways;
import dev.nudge.store.Recipe;
import dev.nudge.store.ResultFolder;
import dev.nudge.store.SavedRun;
import dev.nudge.tools.report.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.LongUnaryOperator;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SeriesTest {
    private static final Scenario BY_HAND = (model, parameters) -> {
        Metric level = model.level("=level").sampledEvery(10).startingAt(20);
        Metric counter = model.counter("counter").sampledEvery(10);
        Metric histogram = model.histogram("histogram").inTicks().sampledEvery(10);
        model.unit("ms", 2);
        model.pe("one").process(pe -> {
            for (long hold : new long[] {5, 1, 19, 5}) {
                pe.hold(hold);
                pe.add(level, 2);
                pe.add(counter, 3);
                pe.record(histogram, hold);
            }
        });
    };

    @TempDir
    Path folder;

    @Test
    void eachPeriodHasItsOwnValuesAndTheLastIncludesItsEnd() {
        Result result = Ways.agreed(BY_HAND);
        assertThat(result.metric("=level").series())
                .extracting(Measurement::mean)
                .containsExactly(1.8, 4.0, 5.0);
        assertThat(result.metric("=level").series())
                .extracting(Measurement::total)
                .containsExactly(4L, 4L, 8L);
        assertThat(result.metric("counter").series())
                .extracting(Measurement::total)
                .containsExactly(6L, 0L, 6L);
        assertThat(result.metric("histogram").series())
                .extracting(period -> period.percentile(100))
                .containsExactly(5L, 0L, 19L);
    }

    @ParameterizedTest
    @CsvSource({"1024, 1, 1024", "1025, 2, 513", "100000, 128, 782"})
    void periodsDoubleToStayFewAndMergeToTheSameBits(long end, long period, int periods) {
        Result result = Ways.agreed((model, parameters) -> {
            Metric values = model.histogram("values", 2).sampledEvery(1);
            Metric level = model.level("level").sampledEvery(1);
            model.group("pes", 3).process(pe -> {
                // The PEs stop at different times, so their workers reach different periods.
                long last = end >> (3 * pe.index());
                while (pe.now() < last) {
                    pe.hold(Math.min(last - pe.now(), pe.random().nextLong(1, end / 50)));
                    pe.record(values, pe.random().nextLong(1L << pe.random().nextInt(40)));
                    pe.add(level, 1);
                }
            });
        });
        Measurement values = result.metric("values");
        assertThat(values.period()).isEqualTo(period);
        assertThat(values.series()).hasSize(periods);
        Histogram merged = new Histogram(2);
        values.series().forEach(each -> merged.add(each.histogram()));
        assertThat(merged).isEqualTo(values.histogram());
        assertThat(result.metric("level").series().getLast().total()).isEqualTo(values.count());
    }

    @Test
    void aSavedSeriesOpensWholeAndIsInTheTableAndTheLog() throws IOException {
        RunReport report = Engine.run(BY_HAND, Settings.DEFAULTS);
        try (ResultFolder saved = ResultFolder.claim(folder, new Recipe("model", List.of(), List.of()))) {
            saved.save(report, Map.of());
        }
        assertThat(SavedRun.read(folder).report().metrics()).isEqualTo(report.metrics());
        assertThat(Files.readAllLines(folder.resolve("timeseries.csv")))
                .startsWith("metric,start,end,count,total,mean,min,p50,p90,p95,p99,p99.9,max")
                .contains("'=level,0,5,2,4,1.8,,,,,,,", "histogram,5,10,0,0,,,,,,,,")
                .endsWith("histogram,10,15,2,12,6,2.5,2.5,9.5,9.5,9.5,9.5,9.5");
        assertThat(folder.resolve("histograms.hlog")).content().contains("Tag=histogram/series,10.000,5.000,9.500,");
        assertThat(Report.write(folder)).content().contains("Over time", "time (ms)");
    }

    @Test
    void theCommandSamplesAnyModelAndChangesNothingElse() {
        var plain = Cli.succeeds("run", "examples/mm1.yaml", "--until=20000", "--json")
                .json();
        var sampled = Cli.succeeds("run", "examples/mm1.yaml", "--until=20000", "--period=2500", "--json")
                .json();
        assertThat(sampled.at("/series/endToEnd/p99")).hasSize(8);
        assertThat(plain.has("series")).isFalse();
        List.of("digest", "metrics", "outputs")
                .forEach(key -> assertThat(sampled.get(key)).isEqualTo(plain.get(key)));
    }

    @Test
    void aPeriodMustBePositive() {
        assertThatThrownBy(Simulation.of(
                        (model, parameters) -> model.level("queue").sampledEvery(0))::run)
                .isInstanceOf(InputException.class)
                .hasMessageContaining("\"queue\"");
    }

    @Test
    void aRunThatDriftsOrStartsFarFromItsSteadyStateIsWarnedOf() {
        assertThat(warnings(time -> 100, 0)).isEmpty();
        assertThat(warnings(time -> 100 + time / 5, 0))
                .singleElement()
                .asString()
                .contains("has not settled");
        assertThat(warnings(time -> time < 1600 ? 100 : 200, 0))
                .singleElement()
                .asString()
                .contains("has not settled");
        assertThat(warnings(time -> time < 300 ? 400 : 100, 0))
                .singleElement()
                .asString()
                .contains("warm-up is too short", "\"latency\"", "about 300 ticks");
        assertThat(warnings(time -> time < 300 ? 400 : 100, 300)).isEmpty();
    }

    private static List<String> warnings(LongUnaryOperator meanAt, long warmup) {
        return Simulation.of((model, parameters) -> {
                    Metric latency = model.histogram("latency").sampledEvery(20).startingAt(warmup);
                    model.pe("one").handler(pe -> pe.timer(1, 0L), (pe, timer) -> {
                        pe.record(
                                latency,
                                meanAt.applyAsLong(pe.now()) + pe.random().nextInt(-50, 50));
                        pe.timer(1, 0L);
                    });
                })
                .until(2000)
                .run()
                .warnings();
    }
}

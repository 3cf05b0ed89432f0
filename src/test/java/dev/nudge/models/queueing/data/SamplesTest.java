package dev.nudge.models.queueing.data;

import static dev.nudge.models.queueing.Networks.output;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.nudge.Result;
import dev.nudge.models.queueing.Networks;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SamplesTest {
    private static final String CLEAN = "3.5~2100.25~4000";

    @TempDir
    Path folder;

    private Result run(String samples, String keys, int draws) throws IOException {
        Files.writeString(folder.resolve("s.csv"), samples.replace('~', '\n'));
        return Networks.of(
                        folder,
                        "unit: s\nuntil: %de5\narrivals: {a: {constant: 1e5}}\nstations: {a: {service: {empirical: s.csv, %s}}}"
                                .formatted(draws, keys == null ? "" : keys))
                .run();
    }

    private Result run(String samples, String keys) throws IOException {
        return run(samples, keys, 30);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "t~3.5~\"2,100.25\"~\"4,000\"", "t~3.5~2,100.25~4,000", "t~3,5~2.100,25~4.000",
                "n;t~a;3,5~b;2.100,25~c;4000", "t~3,5~2 100,25~4 000", "t~3.5~2'100.25~4000"
            })
    void aNumberWithOneMeaningIsRead(String text) throws IOException {
        long clean = run(CLEAN, "").digest();
        assertThat(run(text, "").digest()).isEqualTo(clean);
        assertThat(run(text, "column: t").digest()).isEqualTo(clean);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            call,handle time~a,00:00:03.5~b,00:35:00.25~c,01:06:40            |
            began,talk time~09:00:00,0:00:03.5~09:10:00,0:35:00.25~09:50:00,1:06:40 |
            talk (mm:ss)~0:03.5~35:00.25~66:40                                |
            0:03.5~35:00.25~66:40                                             | unit: min
            3500ms~35m0.25s~PT1H6M40S                                         |
            ms~3500~2100250~4000000                                           | unit: ms
            kind,t~a,3.5~b,9~a,2100.25~a,4000                                 | where: {kind: a}
            {"t":3.5}~{"t":2100.25}~{"t":4000}                                |
            [3.5, 2100.25, 4000]                                              |
            """)
    void lengthsOfTimeAreReadInAnyForm(String text, String keys) throws IOException {
        Result result = run(text, keys);
        assertThat(result.digest()).isEqualTo(run(CLEAN, "").digest());
        assertThat(result.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            n,t~a,~b,3.5~c,2100.25~d,4000           | s.csv:2
            t,n~,a~3.5,b~,c~2100.25,d~4000,e        | s.csv:2 has no sample, and is left out with 1 more
            t~""~3.5~2100.25~4000                   | s.csv:2
            `#N/A~3.5~2100.25~4000`                 | s.csv:1
            """)
    void aRowWithoutASampleIsLeftOutWithAWarning(String text, String warning) throws IOException {
        Result result = run(text, "");
        assertThat(result.warnings()).singleElement().asString().contains(warning);
        assertThat(result.digest()).isEqualTo(run(CLEAN, "").digest());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            n;t~a;1.5~b;2,5                    | s.csv:2 has a decimal point
            n;t~a;1,5~b;2,50,1                 | s.csv:3: a sample must be a number, but is "2,50,1"
            t~1.5~2.5,7.5                      | s.csv:3
            3:47~1:05                          | could be minutes and seconds, or hours and minutes
            id,handle time~1,0:03:47~2,0:01:05 | several columns of numbers: id, handle time
            bucket,count~0-10,5~10-20,3        | its only numbers are the counts
            at~09:00:00~09:10:00~09:50:00      | rises as times of day do
            """)
    void whatCouldBeReadInTwoWaysIsRefused(String text, String message) {
        assertThatThrownBy(() -> run(text, "")).hasMessageContaining(message);
    }

    @Test
    void percentilesAreNoSamples() throws IOException {
        assertThat(run("percentile,t~p50,1~p99,9", "").warnings())
                .singleElement()
                .asString()
                .contains("lists percentiles");
    }

    @Test
    void countsWeighTheSamples() throws IOException {
        String table = "t,count~1,90~5,0~11,10";
        assertThat(run(table, "column: t").warnings())
                .singleElement()
                .asString()
                .contains("count: count");
        assertThat(output(run(table, "count: count", 20_000), "meanEndToEnd")).isCloseTo(2, withinPercentage(4));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTableOfPercentilesKeepsItsHistogramsMeanAndTail(boolean asCsv) throws IOException {
        Histogram histogram = new Histogram(3);
        new Random(3).doubles(50_000).forEach(draw -> histogram.recordValue(Math.round(-1e4 * Math.log(draw))));
        ByteArrayOutputStream table = new ByteArrayOutputStream();
        histogram.outputPercentileDistribution(new PrintStream(table, true, UTF_8), 5, 1000.0, asCsv);
        Result result = run(table.toString(UTF_8), "", 40_000);
        assertThat(output(result, "meanEndToEnd")).isCloseTo(histogram.getMean() / 1000, withinPercentage(2));
        assertThat((double) result.metric("endToEnd").histogram().getValueAtPercentile(99) / result.ticksPerUnit())
                .isCloseTo(histogram.getValueAtPercentile(99) / 1000.0, withinPercentage(4));
        assertThat(result.warnings()).isEmpty();
    }
}

package dev.nudge.models.queueing.data;

import static dev.nudge.models.queueing.Networks.output;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.nudge.InputException;
import dev.nudge.Result;
import dev.nudge.Simulation;
import dev.nudge.models.queueing.Networks;
import dev.nudge.models.queueing.QueueingNetwork;
import dev.nudge.proof.Ways;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where the class and the service time that a row gives take effect. */
class LoggedServiceTest {
    @TempDir
    Path folder;

    private QueueingNetwork network(String keys, String stations, String more) throws IOException {
        Files.writeString(
                folder.resolve("log.csv"), "t,path,seconds,work\n0,/api/a,2,1\n100,/img/b,4,1\n100,/api/slow,12,1\n");
        return Networks.load(
                folder,
                "unit: s\nuntil: 1000\n%s\narrivals: {a: {trace: log.csv, column: t, %s}}\nstations: {%s}"
                        .formatted(more == null ? "" : more, keys, stations));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a: {servers: 2}                                                                  | 6
            a: {discipline: sharing}                                                         | 8.666667
            a: {batch: 2}                                                                    | 3.333333
            a: {servers: 2, service: {constant: 1}, next: b, delay: 3}, b: {servers: 2}      | 10
            a: {servers: 2, next: b}, b: {servers: 2, service: logged}                       | 12
            a: {routing: round-robin, next: [b, c]}, b: , c:                                 | 6
            a: {servers: 2, service: logged, timeout: 50, next: b}, b: {servers: 2, service: {constant: 1}} | 7
            """)
    void aRowsServiceHoldsWhereTheStationHasNoneOfItsOwn(String stations, double meanEndToEnd) throws IOException {
        Result result = Ways.agreed(network("service: seconds", stations, ""));
        assertThat(output(result, "meanEndToEnd")).isCloseTo(meanEndToEnd, within(1e-4));
    }

    @Test
    void theManualsExampleGivesWhatItShows() throws IOException {
        String[] blocks = Files.readString(Path.of("docs/queueing/logs.md")).split("```\\w*\n", -1);
        Files.writeString(folder.resolve("requests.csv"), blocks[1]);
        Result result = Networks.of(folder, blocks[3]).run();
        assertThat(blocks[5]
                        .lines()
                        .filter(line -> line.startsWith("  "))
                        .map(line -> line.strip().split(" +", -1)))
                .isNotEmpty()
                .allSatisfy(shown ->
                        assertThat(output(result, shown[0])).isCloseTo(Double.parseDouble(shown[1]), within(1e-6)));
    }

    @Test
    void everyRetryTakesTheRowsServiceAgain() throws IOException {
        Result result =
                Ways.agreed(network("service: seconds", "a: {timeout: 5, retry: 2, next: b}, b: {servers: 9}", ""));
        assertThat(output(result, "failed")).isEqualTo(1);
        assertThat(output(result, "stations.b.meanResponse")).isCloseTo((2 + 4 + 3 * 12) / 5.0, within(1e-4));
    }

    @Test
    void theValueThatSpellsOutMostGivesTheClass() throws IOException {
        Result result = Ways.agreed(network(
                "service: seconds, spread: 1, class: {column: path, values: {'*': rest, /api/*: api, /api/slow: rest}}",
                "a: {servers: 2, classes: {api: {service: {constant: 7}}}}",
                "classes: {api: , rest: }"));
        assertThat(output(result, "classes.api.meanEndToEnd")).isEqualTo(7);
        assertThat(output(result, "classes.rest.meanEndToEnd")).isEqualTo(8);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            service: seconds                        | a: {service: {constant: 1}} |                      | no station takes them
            speed: 1                                | a: {servers: 2}             |                      | lacks "service", and no log gives one
            service: seconds                        | a:                          | customers: {a: 1}    | who bring none from a log
            service: work                           | a:                          |                      | nothing names the unit of "work"
            service: {start: seconds, end: work}    | a:                          |                      | log.csv:2: by "seconds" and "work", this service ends before
            service: seconds, class: {column: path} | a:                          | classes: {api: }     | log.csv:2: "/api/a" is no class
            """)
    void whatWouldBeIgnoredOrGuessedIsRefused(String keys, String stations, String more, String message) {
        assertThatThrownBy(() -> Simulation.of(network(keys, stations, more)).run())
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}

package dev.nudge.models.queueing.data;

import static dev.nudge.models.queueing.Networks.output;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.nudge.InputException;
import dev.nudge.Result;
import dev.nudge.Simulation;
import dev.nudge.models.queueing.Networks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Logs whose rows are not simply one arrival each at the time that they give. */
class LogMeaningTest {
    private static final long MARCH = 1_709_283_600;

    @TempDir
    Path folder;

    private Simulation replay(String log, String keys, String service) throws IOException {
        Files.writeString(folder.resolve("log.csv"), log.replace('~', '\n'));
        return Networks.of(
                folder,
                "unit: s\nuntil: 1e8\narrivals: {a: {trace: log.csv, %s}}\nstations: {a: {service: %s}}"
                        .formatted(keys == null ? "" : keys, service));
    }

    private Result run(String log, String keys) throws IOException {
        return replay(log, keys, "{constant: 1}").run();
    }

    private static String rows(String header, int count, IntFunction<String> row) {
        return IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("\n", header + "\n", "\n"));
    }

    private static double end(Result result) {
        return (double) result.endTime() / result.ticksPerUnit();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            date,clerk,time~2025-01-31,x,10:00~2025-01-31,y,15:00~2025-02-01,x,10:00                | column: time
            date,clerk,time~2025-01-31,x,10:00~2025-01-31,y,15:00~2025-02-01,x,10:00                |
            call_time,call_date~10:00,31.1.2025~15:00,31.1.2025~10:00,1.2.2025                      | column: call_time
            date,time~20250131,10:00:00~20250131,15:00:00~20250201,10:00:00                         |
            date,time~20250131,100000~20250131,150000~20250201,100000                               | column: [date, time]
            due,clerk,at~2025-01-31,x,10:00~2025-01-31,y,15:00~2025-02-01,x,10:00                   | column: [due, at]
            date,clerk,time~2025-01-31,x,10:00~2025-01-31,y,15:00~2025-02-01,x,10:00                | column: date
            20250131100000~20250131150000~20250201100000                                            |
            20250131 10:00~20250131 15:00~20250201 10:00                                            |
            20250228~20250228~20250301                                                              | spread: 0
            "Jan 31, 2025 10:00 AM"~"Jan 31, 2025 3:00 PM"~"Sat, 01 Feb 2025 10:00:00"              |
            """)
    void daysStayApart(String log, String keys) throws IOException {
        assertThat(end(run(log, keys))).isEqualTo(86_401);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            day,time~Mon,10:00~Tue,11:00                          |                 | all its days would fall on one
            born,name,time~1980-02-03,x,10:00~1991-04-05,y,11:00  | column: time    | column: [born, time]
            date,second~2025-01-31,5~2025-01-31,70~2025-02-01,9   | column: second  | all its days would fall on one
            date,hour~2025-01-31,5~2025-02-01,9                   |                 | has only dates
            minute,calls~0,40~1,55~2,31                           | column: minute  | count: calls
            at,count~10:00,40~10:05,55~10:10,31                   |                 | count: count
            0.2~3.1~0.4~0.1~1.2~0.3~5.5~0.6                       |                 | gaps: true
            talk time~0:01:10~0:00:20                             |                 | lengths of time
            t,kind~1,a~2,b                                        | where: {kind: c} | the valid names are a, b
            shift day,time~1,10:00~2,11:00                        |                 | all its days would fall on one
            Jan  7 10:00:00 host up~Jan  8 11:00:00 host down     |                 | all its days would fall on one
            minute,orders~0,40~1,55~2,31                          |                 | count: orders
            orders~40~55~31                                       |                 | names counts
            delta~4~6~5                                           |                 | gaps: true
            t,n~1,2.5                                             | count: n        | log.csv:2: a count must be a whole number
            t;bytes~1.250;a~300;b                                 |                 | log.csv:2: "1.250" could have a decimal point
            t,note~1,"open~2,shut                                 |                 | log.csv:2: not valid CSV
            name,t~a,1~b,2,5                                      | column: t       | log.csv:3: "b,2,5" has more cells
            at,ms~soon,5~9:00,6                                   |                 | log.csv:2: "soon" is not a timestamp
            t~1~""~3                                              |                 | log.csv:3: this row has no time
            """)
    void whatWouldBeMisreadIsRefused(String log, String keys, String message) {
        assertThatThrownBy(() -> run(log, keys))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            inter_arrival_time~4~2~9~3                       |                                      | 4 | 19
            4~2~9~3                                          | gaps: true                           | 4 | 19
            gap (min)~1~0.5                                  |                                      | 2 | 91
            gap~0:01:00~0:00:30                              |                                      | 2 | 91
            gap,kind~4,a~2,b~9,a                             | where: {kind: a}                     | 2 | 16
            born,name,time~1980-02-03,x,10:00~1991-04-05,y,10:01 | column: [time]                   | 2 | 61
            day,t~1,5~1,70~2,90                              | column: t                            | 3 | 86
            at,count~10:00,3~10:05,0~10:10,2                 | count: count, spread: 0              | 5 | 602
            at,count~10:00,3~10:05,0~10:10,2                 | count: 1                             | 3 | 601
            t,path~0,/a/1~5,/b~9,/A/2~20,/a/health           | where: {path: /a/*}, except: {path: '*health'} | 2 | 10
            t,path~0,a~,b~9,c                                | except: {t: ''}                      | 2 | 10
            t,from,phone~0,me,-~9,10.0.0.1,555-123-4567      |                                      | 2 | 10
            t,note~0,"a" b~3,5" disk~9,"c, d"                |                                      | 3 | 10
            t, note~0, "a, b"~ "9", c                        |                                      | 2 | 10
            09:00:00,050~09:00:09,550                        |                                      | 2 | 10.5
            ticket,t~#101,0~#102,9                           |                                      | 2 | 10
            arrivals~0.5~2~9.5                               |                                      | 3 | 10
            t,note~0,x~3,y~9,so; then                        |                                      | 3 | 10
            """)
    void keysSayWhatTheRowsAre(String log, String keys, long customers, double end) throws IOException {
        Result result = run(log, keys);
        assertThat(result.outputs()).containsEntry("completed", customers);
        assertThat(end(result)).isCloseTo(end, within(1e-5));
        assertThat(result.warnings()).isEmpty();
    }

    @Test
    void coarseStampsAreNoticedAndCanBeSpread() throws IOException {
        Random random = new Random(1);
        double[] now = {0};
        String log = rows("at", 8000, _ -> {
            now[0] -= Math.log(random.nextDouble()) / 40;
            return Instant.ofEpochSecond(MARCH + (long) now[0]).toString();
        });
        assertThat(replay(log, "", "{exponential: 0.0125}").run().warnings())
                .anyMatch(each -> each.contains("\"spread: 1\""));
        Result spread = replay(log, "spread: 1", "{exponential: 0.0125}").run();
        assertThat(spread.warnings()).isEmpty();
        assertThat(spread.outputs()).containsEntry("completed", 8000L);
        assertThat(output(spread, "meanEndToEnd")).as("M/M/1 at half load").isCloseTo(0.025, within(0.003));
        assertThat(replay(log, "spread: 0", "{constant: 0.01}").run().warnings())
                .isEmpty();
        assertThat(replay(log, "", "{constant: 100}")
                        .set("stations.a.servers", "infinite")
                        .run()
                        .warnings())
                .noneMatch(each -> each.contains("spread"));
    }

    @Test
    void countsAreSpreadOverTheirIntervals() throws IOException {
        String log = rows("time,orders", 5, row -> "10:0" + row + "," + (row == 2 ? 0 : 600));
        Result result = replay(log, "count: orders", "{constant: 0.001}")
                .set("period", 30)
                .run();
        assertThat(result.metric("entered").series().stream().limit(10).map(half -> Math.round(half.total() / 300.0)))
                .containsExactly(1L, 1L, 1L, 1L, 0L, 0L, 1L, 1L, 1L, 1L);
        assertThat(result.outputs()).containsEntry("completed", 2400L);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            metric_name | http_reqs | http_req_duration                    | where: {metric_name: http_reqs}
            event       | job_start | job_end                              | where: {event: job_start}
            message     | OK        | Number of samples in transaction : 1 | except: {message: Number of samples in transaction*}
            """)
    void severalRowsForOneArrivalAreNoticedAndCanBeFiltered(String column, String one, String other, String keys)
            throws IOException {
        String log = rows(column + ",timestamp", 20, row -> (row % 2 == 0 ? one : other) + "," + (MARCH + 7L * row));
        assertThat(run(log, "").warnings()).singleElement().asString().contains("several rows", keys);
        Result filtered = run(log, keys);
        assertThat(filtered.outputs()).containsEntry("completed", 10L);
        assertThat(filtered.warnings()).isEmpty();
        assertThat(run(log, "where: {" + column + ": '*'}").warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time~4~6~3~7~5~4.5~6.5                                    |                      | gaps: true
            at,value~10:00,7~10:01,9~10:02,4~10:03,5~10:04,6          |                      | count: value
            t,kind~0,get~5,put                                        | except: {kind: pot}  | did you mean "put"
            at~9:00~12:00~16:00~9:10~12:30                            |                      | log.csv:5: the time of day goes back
            at~095959~100000                                          |                      | could be a date or a time of day
            5~5~5~5~5~5~5                                             |                      | the same time
            """)
    void whatIsOnlyLikelyGetsAWarning(String log, String keys, String warning) throws IOException {
        assertThat(run(log, keys).warnings()).singleElement().asString().contains(warning);
    }

    @Test
    void everyRowIsAccountedFor() throws IOException {
        String log = rows("t,kind", 100, row -> 2 * row + "," + (row % 10 == 0 ? "probe" : "user"));
        Result result = replay(log, "except: {kind: probe}, start: 40", "{constant: 1}")
                .set("until", 102)
                .run();
        assertThat(output(result, "logs.a.filtered")).isEqualTo(10);
        assertThat(output(result, "logs.a.beforeStart")).isEqualTo(18);
        assertThat(output(result, "logs.a.replayed")).isEqualTo(45).isEqualTo((double)
                result.metric("entered").total());
        assertThat(output(result, "logs.a.afterEnd")).isEqualTo(27);
    }

    @Test
    void whatOnlyALateRowShowsHoldsForTheEarlyOnes() throws IOException {
        String monthFirst =
                rows("at", 1500, row -> row < 1499 ? "1/" + (2 + row / 1000) + "/2025 9:00" : "1/13/2025 9:00");
        assertThat(end(run(monthFirst, "spread: 0"))).isEqualTo(11 * 86_400 + 1);
        String commas = rows("n;t", 1500, row -> row < 1499 ? "a;" + (row / 500 + 1) + ".000" : "a;9000,5");
        assertThat(end(run(commas, "spread: 0"))).isEqualTo(8001.5);
    }

    @Test
    void theOrderOfRowsDoesNotMatter() throws IOException {
        List<String> rows = new ArrayList<>(IntStream.range(0, 5000)
                .mapToObj(row -> Instant.ofEpochMilli(1000 * MARCH + 1237L * row) + "," + row % 1999)
                .toList());
        long digest = replay("at,ms\n" + String.join("\n", rows), "service: ms", "logged")
                .run()
                .digest();
        for (int from = 0; from < rows.size(); from += 20) {
            Collections.shuffle(rows.subList(from, from + 20), new Random(from));
        }
        assertThat(replay("at,ms\n" + String.join("\n", rows), "service: ms", "logged")
                        .run()
                        .digest())
                .isEqualTo(digest);
        Collections.shuffle(rows, new Random(2));
        assertThat(replay("at,ms\n" + String.join("\n", rows), "service: ms", "logged")
                        .run()
                        .digest())
                .isEqualTo(digest);
    }
}

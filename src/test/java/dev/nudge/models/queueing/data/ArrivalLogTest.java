package dev.nudge.models.queueing.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nudge.InputException;
import dev.nudge.Measurement;
import dev.nudge.models.queueing.Networks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArrivalLogTest {
    @TempDir
    Path folder;

    /** The seconds in which customers entered, once for each. */
    private List<Integer> replay(String csv, String keys) throws IOException {
        Files.writeString(folder.resolve("log.csv"), csv.replace("\\n", "\n"));
        String yaml =
                "unit: ms\nuntil: 1e6\nperiod: 1000\narrivals: {a: {trace: log.csv, %s}}\nstations: {a: {service: {constant: 1}}}"
                        .formatted(keys == null ? "" : keys);
        List<Measurement> seconds =
                Networks.of(folder, yaml).run().metric("entered").series();
        return IntStream.range(0, seconds.size())
                .boxed()
                .flatMap(second -> Collections.nCopies((int) seconds.get(second).total(), second).stream())
                .toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            2024-02-29T23:59:58Z\\n2024-03-01T00:00:00Z\\n2024-03-01T00:00:00Z\\n2024-03-01T00:01:03Z              |
            at,ms\\n2024-03-31T03:01:03+02:00,1\\n2024-03-31T01:59:58+0100,2\\n2024-03-31 01:00:00 UTC,3\\n20240331T010000Z,4 |
            Log\\nSaved;2024-04-02\\n\\nid;at\\n1;1.3.2024 9:00:00,75\\n2;1.3.2024 9:00:03,5\\n3;1.3.2024 9:00:03\\n4;1.3.2024 9:01:06\\nTotal;4 |
            at\\n09:00:00,75\\n09:00:03,5\\n09:00:03\\n09:01:06                                                     |
            3/1/2024 11:59:58 AM\\n3/1/2024 12:00:00 PM\\n3/1/2024 12:00 PM\\n3/1/2024 12:01:03 PM                  |
            29/2/24 23:59:58\\n1/3/24 0:00\\n1/3/24 0:00\\n1/3/24 0:01:03                                           |
            Date,Time\\n29-Feb-2024,23:59:58\\n01-Mar-2024,00:00:00\\n01-Mar-2024,00:00:00\\n01-Mar-2024,00:01:03   | column: time
            end,begin\\n9:09,9:00:00\\n9:09,9:00:02\\n9:09,9:00:02\\n9:09,9:01:05                                   | column: Begin
            8:00:00\\n9:00:00\\n9:00:02\\n9:00:02\\n9:01:05                                                         | start: "9:00"
            9:00:00\\n9:00:04\\n9:00:04\\n9:02:10                                                                   | speed: 2
            500\\n2500\\n2500\\n65500                                                                               |
            ５００\\n2500\\n2500\\n65500 |
            time_s\\n1709283600\\n1709283602\\n1709283602.5\\n1709283665                                            |
            1709283600000000001\\n1709283602000000001\\n1709283602000000002\\n1709283665000000001                   | unit: ns
            """)
    void logsAsPeopleSaveThemGiveTheSameArrivals(String csv, String keys) throws IOException {
        assertThat(replay(csv, keys)).containsExactly(0, 2, 2, 65);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            1/2/2024 9:00\\n2/2/2024 9:00                 |            | log.csv:1: "1/2/2024 9:00" could have the day or the month first
            2024-03-01T09:00Z\\n2024-03-01T09:01          |            | log.csv:2: "2024-03-01T09:01" has no time zone
            2024-02-30 09:00\\n2024-03-01 09:00           |            | log.csv:1: "2024-02-30 09:00" is no real time
            at\\nn/a\\n2024-03-01 09:00                   |            | log.csv:2: "n/a" is not a timestamp
            at\\n2024-03-01 09:00\\nlater                 |            | log.csv:3: "later" is not a timestamp
            23:59\\n00:01                                 |            | log.csv:2: "00:01" may be on the next day
            a,b\\n9:00,9:01                               |            | several columns of timestamps
            time\\n9:00                                   | column: tim | did you mean "time"
            9:00                                          | start: "9:01" | after the log's last entry
            9:00                                          | unit: s    | "unit" has no meaning
            1709283600\\n1709283602 | | look like dates counted in seconds
            45363.5\\n45363.6 | | look like dates counted in days
            time,path\\n#N/A,a\\n5,b | | log.csv:2: a time must be a number
            time,path\\n,a\\n5,b | | log.csv:2: this row has no time
            time,path\\n,a\\n9:00,b | | log.csv:2: this row has no time
            time                                          |            | no row of numbers
            """)
    void whatIsWrongOrCouldBeReadInTwoWaysIsRefused(String csv, String keys, String message) {
        assertThatThrownBy(() -> replay(csv, keys))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("n.yaml:4", message);
    }
}

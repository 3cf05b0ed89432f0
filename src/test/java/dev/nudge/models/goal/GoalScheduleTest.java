package dev.nudge.models.goal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nudge.DeadlockException;
import dev.nudge.InputException;
import dev.nudge.Result;
import dev.nudge.Simulation;
import dev.nudge.models.goal.schedule.ReadThresholds;
import dev.nudge.models.goal.schedule.Schedule;
import dev.nudge.models.goal.schedule.ScheduleReader;
import dev.nudge.proof.Ways;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Schedules whose times were worked out from the LogGOPS rules: L=2500, o=1500, g=1000, G=6. */
class GoalScheduleTest {
    private static final String PAIR = """
            num_ranks 2
            rank 0 {
            étape: calc 100
            a_rather_long_label: send 11b to 1 tag 3
            a_rather_long_label requires étape
            }
            rank 1 {
            r: recv 11b from 0 tag 3
            c: calc 40
            c requires r
            }
            """;

    @TempDir
    Path folder;

    private GoalSchedule load(byte[] bytes) throws IOException {
        return GoalSchedule.load(Files.write(folder.resolve("s.goal"), bytes));
    }

    private GoalSchedule load(String text) throws IOException {
        return load(text.getBytes(UTF_8));
    }

    private Object finish(String text) throws IOException {
        return Ways.agreed(load(text)).outputs().get("finish").toString();
    }

    @Test
    void anEagerMessageCostsBothCpus() throws IOException {
        assertThat(finish(PAIR)).isEqualTo("[1600, 5700]");
    }

    @Test
    void aCalcMayBeLongerThanAnInt() throws IOException {
        assertThat(finish(PAIR.replace("calc 40", "calc 7000000000"))).isEqualTo("[1600, 7000005660]");
    }

    @Test
    void aRendezvousHoldsItsSenderUntilTheMatchAndTheAck() throws IOException {
        Simulation large = Simulation.of(load(PAIR)).set("S", 10).workers(2);
        Result atOnce = large.run();
        assertThat(atOnce.outputs().get("finish")).hasToString("[4100, 5700]");
        assertThat(atOnce.warnings()).singleElement().asString().contains("--set ack=2500");
        Result later = large.set("ack", 700).run();
        assertThat(later.outputs().get("finish")).hasToString("[4800, 5700]");
        assertThat(List.of(atOnce.partitions(), later.partitions())).containsExactly(1, 2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"2147483648", "4294967299", "9223372036854775808", "18446744073709551614"})
    void aWideTagIsComparedWhole(String tag) throws IOException {
        assertThat(finish(PAIR.replace("tag 3", "tag " + tag))).isEqualTo("[1600, 5700]");
        String sent = PAIR.replace("to 1 tag 3", "to 1 tag " + tag);
        assertThat(finish(sent.replace("from 0 tag 3", "from 0 tag -1"))).isEqualTo("[1600, 5700]");
        assertThat(finish(sent.replace("from 0 tag 3", "from 0 tag 4294967295")))
                .isEqualTo("[1600, 5700]");
        Ways.fails(load(sent), DeadlockException.class, "to 1 tag " + tag + ", line 4");
    }

    @ParameterizedTest
    @CsvSource({
        "0.29, 100",
        "4e-2, 1000024",
        "2.5, 3",
        "0.999999999999999999, 1000",
        "0.0033333333333333335, 3000",
        "0.123456789, 999999999999999999",
        "1e-30, 5"
    })
    void aFractionalTimePerByteIsRoundedDownExactly(String rate, long bytes) throws IOException {
        long time = new BigDecimal(rate)
                .multiply(BigDecimal.valueOf(bytes))
                .setScale(0, RoundingMode.FLOOR)
                .longValueExact();
        Simulation pair =
                Simulation.of(load(PAIR.replace("11b", (bytes + 1) + "b"))).set("S", Long.MAX_VALUE);
        assertThat(pair.set("G", rate).run().outputs()).containsEntry("finish", List.of(1600L, 5640 + time));
        assertThat(pair.set("G", 0).set("O", rate).run().outputs())
                .containsEntry("finish", List.of(1600 + time, 5640 + time));
    }

    @Test
    void aWholeTimePerByteIsRecordedAsAWholeNumber() throws IOException {
        Simulation pair = Simulation.of(load(PAIR));
        assertThat(pair.run().parameters()).containsEntry("G", 6L).containsEntry("O", 0L);
        assertThat(pair.set("G", "7.0").set("O", "0.5").run().parameters())
                .containsEntry("G", 7L)
                .containsEntry("O", 0.5);
        for (String bad : List.of("-0.5", "fast", "", "1e19")) {
            assertThatThrownBy(pair.set("G", bad)::run)
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("\"G\"");
        }
    }

    @Test
    void aRepeatedLabelMeansItsFirstOperationAndWarnsIfItIsUsed() throws IOException {
        String calcs = "num_ranks 1\nrank 0 {\na: calc 10\na: calc 500 cpu 1\nb: calc 700 cpu 2\n%s}";
        Result unused = Ways.agreed(load(calcs.formatted("")));
        assertThat(unused.outputs()).containsEntry("makespan", 700L);
        assertThat(unused.warnings()).isEmpty();
        Result used = Ways.agreed(load(calcs.formatted("b requires a\n")));
        assertThat(used.outputs()).containsEntry("makespan", 710L);
        assertThat(used.warnings()).singleElement().asString().contains("\"a\" on line 3 and again on line 4");
        Ways.fails(load(calcs.formatted("a requires a\n")), DeadlockException.class, "cycle", "again on line 4");
    }

    @Test
    void sendsThatWaitForEachOtherAreBlamedOnTheRendezvous() throws IOException {
        String block = "rank %d {\nout: send 70000b to %d\nin: recv 70000b from -1\nin requires out\n}\n";
        GoalSchedule schedule = load("num_ranks 2\n" + block.formatted(0, 1) + block.formatted(1, 0));
        Ways.fails(schedule, DeadlockException.class, "a rendezvous since it is larger than S=65535", "--set S=70000");
        assertThat(Simulation.of(schedule).set("S", 70_000).run().outputs()).containsEntry("makespan", 425_494L);
    }

    @Test
    void anotherCpuWaitsForTheEndOfWhatItRequires() throws IOException {
        String calcs = "num_ranks 1\nrank 0 {\na: calc 100\nb: calc 70 cpu 1\nb %s a\n}";
        assertThat(finish(calcs.formatted("requires"))).isEqualTo("[170]");
        assertThat(finish(calcs.formatted("irequires"))).isEqualTo("[100]");
    }

    @ParameterizedTest
    @ValueSource(ints = {20, 200})
    void receivesReleasedTogetherArePostedInFileOrder(int count) throws IOException {
        // Only if the last receive takes the last message does its calc come after all the arrivals.
        String receives = IntStream.range(0, count)
                .mapToObj(i -> "r%d: recv 1b from %d tag -1\nr%d requires go\n".formatted(i, i % 2 - 1, i))
                .collect(Collectors.joining());
        String text = "num_ranks 2\nrank 0 {\n" + "send 1b to 1\n".repeat(count) + "}\nrank 1 {\ngo: calc 1\n"
                + receives + "last: calc 100000 cpu 1\nlast requires r" + (count - 1) + "\n}";
        assertThat(finish(text)).isEqualTo("[" + 1500 * count + ", " + (1500 * (count - 1) + 4000 + 100_000) + "]");
    }

    @Test
    void manyUnexpectedMessagesAreMatchedByTag() throws IOException {
        String sends = IntStream.range(0, 100)
                .mapToObj(tag -> "send 1b to 1 tag " + tag + "\n")
                .collect(Collectors.joining());
        String receives = IntStream.range(0, 99)
                .mapToObj(i -> "r%d: recv 1b from -1 tag %d\nr%d requires last\n".formatted(i, 98 - i, i))
                .collect(Collectors.joining());
        Result result = Ways.agreed(load(
                "num_ranks 2\nrank 0 {\n" + sends + "}\nrank 1 {\nlast: recv 1b from 0 tag 99\n" + receives + "}"));
        assertThat(result.warnings()).isEmpty();
        assertThat(result.outputs()).containsEntry("makespan", 154_000L);
    }

    /** A second CPU anywhere stops every rank from acting ahead of the engine's clock. */
    @Test
    void actingAheadChangesNoTime() throws IOException {
        for (int seed = 0; seed < 1000; seed++) {
            RandomSchedule schedule = new RandomSchedule(seed);
            Result ahead = schedule.timed(load(schedule.text("calc 0"))).run();
            Result inStep = schedule.timed(load(schedule.text("calc 0 cpu 1"))).run();
            assertThat(ahead.outputs()).as("seed " + seed).isEqualTo(inStep.outputs());
            assertThat(ahead.endTime()).as("seed " + seed).isEqualTo(inStep.endTime());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            calc 5         | calc 6         | true
            to 0           | to 1           | true
            8b             | 9b             | false
            tag 1          | tag 2          | false
            tag 1          | tag 1 nic 1    | false
            send 8b to     | recv 8b from   | false
            requires       | irequires      | false
            work           | toil           | false
            a_longer_label | a_longer_title | false
            calc 5         | calc 5\\n      | false
            """)
    void blocksShareAGraphIfOnlyPeersAndLengthsDiffer(String text, String other, boolean shared) throws IOException {
        String block = "work: calc 5\na_longer_label: send 8b to 0 tag 1\na_longer_label requires work\n";
        String file = "num_ranks 2\nrank 0 {\n%s}\nrank 1 {\n%s}"
                .formatted(block, block.replace(text, other.translateEscapes()));
        Schedule schedule =
                ScheduleReader.read("f", new ByteArrayInputStream(file.getBytes(UTF_8)), ReadThresholds.USUAL);
        assertThat(schedule.program(0).graph() == schedule.program(1).graph()).isEqualTo(shared);
    }

    @Test
    void filesAsPeopleSaveThemGiveTheSameTimes() throws IOException {
        String loose = """
                /* a title */ NUM_RANKS 2 // two
                Rank 1
                {
                  c REQUIRES r
                \tr : Recv 11 B from /* the other,
                  */ 0 TAG 3 cpu 0\u00A0
                c:calc 40 }
                """
                + PAIR.substring(PAIR.indexOf("rank 0"), PAIR.indexOf("rank 1")).strip();
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(PAIR.getBytes(StandardCharsets.UTF_16));
        }
        for (byte[] bytes : List.of(
                loose.getBytes(UTF_8),
                ("\uFEFF" + PAIR.replace("\n", "\r\n")).getBytes(UTF_8),
                PAIR.replace('\n', '\r').getBytes(StandardCharsets.ISO_8859_1),
                PAIR.getBytes(StandardCharsets.UTF_16LE),
                packed.toByteArray())) {
            assertThat(Simulation.of(load(bytes)).run().outputs().get("finish")).hasToString("[1600, 5700]");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            num_ranks 2 | num_ranks 2000000000 | s.goal:1: num_ranks must be from 1 to 4194304
            to 1        | to 2                 | s.goal:4: this sends to rank 2, which does not exist
            calc 100    | clac 100             | s.goal:3: "clac" is not an operation; did you mean "calc"?
            calc 40     | calc -40             | s.goal:9: the length must be from 0
            calc 40     | calc 4.5             | s.goal:9: expected the end of the statement, but found ".5"
            requires r  | requires rr          | s.goal:10: rank 1 has no operation labelled "rr"; did you mean "r"?
            tag 3       | tag -2               | s.goal:4: the tag must be from -1 to 18446744073709551615, but is -2
            tag 3       | tag 18446744073709551616 | s.goal:4: the tag must be from -1
            calc 40     | calc 18446744073709551615 | s.goal:9: the length must be from 0
            rank 1      | rank 0               | s.goal:7: rank 0 already has a block, on line 2
            calc 40     | calc 40 /*           | s.goal:9: this comment is never closed
            """)
    void aMistakeIsLocated(String right, String wrong, String message) {
        String text = PAIR.replace(right, wrong).replace("recv 11b from 0", "recv 11b from -1");
        assertThatThrownBy(() -> load(text)).isInstanceOf(InputException.class).hasMessageContaining(message);
    }

    @Test
    void aGzipThatExpandsWithoutEndIsRefused() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write("\n".repeat(40 << 20).getBytes(UTF_8));
        }
        assertThatThrownBy(() -> load(packed.toByteArray())).hasMessageContaining("expands more than the limit");
    }

    @Test
    void whatIsLeftUndoneIsNamed() throws IOException {
        Ways.fails(
                load(PAIR.replace("from 0 tag 3", "from 0 tag 4")),
                DeadlockException.class,
                "rank 1 waits for a match to r (recv 11b from 0 tag 4, line 8)",
                "a_rather_long_label (send 11b to 1 tag 3, line 4)");
        Ways.fails(
                load(PAIR.replace("c requires r", "c requires r\nr irequires c")),
                DeadlockException.class,
                "rank 1 has a dependency cycle",
                "c (calc 40, line 9)",
                "r (recv");
        assertThat(Ways.agreed(load(PAIR.substring(0, PAIR.indexOf("rank 1")))).warnings())
                .singleElement()
                .asString()
                .contains("rank 1 never receives a_rather_long_label");
    }

    @Test
    void aFileReadInPiecesMeansWhatItDoesWhole() throws IOException {
        int ranks = 3000;
        String padding = ("// " + "x".repeat(200) + "\n").repeat(10);
        String blocks = IntStream.range(0, ranks)
                .mapToObj(rank -> "rank " + rank + " {\n" + padding + "calc " + rank + "\n}\n")
                .collect(Collectors.joining());
        String text = "num_ranks " + ranks + "\n" + blocks;
        assertThat(Simulation.of(load(text)).run().outputs())
                .containsEntry("finish", LongStream.range(0, ranks).boxed().toList());
        assertThat(Simulation.of(load("num_ranks " + ranks + "\n/*\n" + blocks + "*/"))
                        .run()
                        .outputs())
                .containsEntry("makespan", 0L);
        String lastLine = ":" + 13 * ranks + ":";
        assertThatThrownBy(() -> load(text.replace("calc 2999", "calc x"))).hasMessageContaining(lastLine);
        assertThatThrownBy(Simulation.of(load(text.replace("calc 2999", "recv 1b from 0")))::run)
                .hasMessageContaining("line " + 13 * ranks + ")");
    }
}

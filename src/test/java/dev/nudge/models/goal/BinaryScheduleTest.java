package dev.nudge.models.goal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nudge.DeadlockException;
import dev.nudge.InputException;
import dev.nudge.proof.Ways;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BinaryScheduleTest {
    /** Rank 0's block is at byte 46, its root at 54, its operations at 58 and 97, and its one dependent at 136. */
    private static final String PAIR = """
            num_ranks 2
            rank 0 {
            a: calc 100
            b: send 11b to 1 tag 3000000000
            b requires a
            }
            rank 1 {
            r: recv 11b from -1 tag -1
            c: calc 7000000000
            c requires r
            }
            """;

    @TempDir
    Path folder;

    private GoalSchedule load(byte[] bytes) throws IOException {
        return GoalSchedule.load(Files.write(folder.resolve("s.bin"), bytes));
    }

    private void assertRefused(byte[] bytes, String... parts) {
        assertThatThrownBy(() -> load(bytes))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("s.bin: ")
                .hasMessageContainingAll(parts);
    }

    @Test
    void theBinaryFormGivesTheTimesOfItsText() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(BinaryForm.of(PAIR));
        }
        for (byte[] bytes : List.of(BinaryForm.of(PAIR), packed.toByteArray(), PAIR.getBytes(UTF_8))) {
            assertThat(Ways.agreed(load(bytes)).outputs().get("finish")).hasToString("[1600, 7000005660]");
        }
    }

    @Test
    void aFileCutOffAnywhereIsRefused() throws IOException {
        byte[] whole = BinaryForm.of(PAIR);
        for (int length = 0; length < whole.length; length++) {
            assertRefused(Arrays.copyOf(whole, length), length < 2 ? "magic number" : "cut off");
        }
    }

    @Test
    void anotherLayoutIsRefused() throws IOException {
        for (int padding = 1; padding < 80; padding++) {
            assertRefused(BinaryForm.of(PAIR, padding), "another layout", "LogGOPSim2");
            assertRefused(BinaryForm.of("num_ranks 1\nrank 0 {\ncalc 1\n}", padding), "another layout");
        }
        byte[] whole = BinaryForm.of(PAIR);
        assertRefused(Arrays.copyOf(whole, whole.length + 1), "more follows the last block");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0   | 2609                             | --save-mem has overwritten
            0   | 000000000000107f                 | big-endian
            0   | 7f454c46                         | not a schedule
            8   | ffffffff                         | from 1 to 4194304, but is 4294967295
            14  | 27                               | the block of rank 0 at byte 46
            30  | 00000000000000000000000000000000 | rank 1 was never written
            46  | ffffff7f                         | bytes of rank 0 do not fit its counts
            54  | 01                               | the roots of rank 0
            62  | 04                               | operation 1 of rank 0 is not a send, recv or calc
            74  | 7f                               | length of operation 1 of rank 0 must be at most
            97  | 02                               | operation 2 of rank 0 has a wrong count
            102 | 02                               | operation 2 of rank 0 names rank 2, which does not exist
            102 | ffffffff                         | operation 2 of rank 0 names rank -1
            136 | 02                               | a dependent of operation 1 of rank 0 does not exist
            """)
    void damageIsNamed(int at, String hex, String message) throws IOException {
        byte[] bytes = BinaryForm.of(PAIR);
        byte[] damage = HexFormat.of().parseHex(hex);
        System.arraycopy(damage, 0, bytes, at, damage.length);
        assertRefused(bytes, message);
    }

    @Test
    void anOperationIsNamedByItsPlaceInItsRank() throws IOException {
        Ways.fails(
                load(BinaryForm.of(PAIR.replace("tag -1", "tag 4"))),
                DeadlockException.class,
                "(recv 11b from -1 tag 4, operation 1 of rank 1)",
                "(send 11b to 1 tag 3000000000, operation 2 of rank 0)");
    }
}

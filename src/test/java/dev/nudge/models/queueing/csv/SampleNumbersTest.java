package dev.nudge.models.queueing.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SampleNumbersTest {
    @TempDir
    Path folder;

    private double[] read(String text, String column) throws IOException {
        return Samples.read(Files.writeString(folder.resolve("s.csv"), text), column)
                .values();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "t\n3.5\n\"2,100.25\"\n\"4,000\"\n", "t\n3.5\n2,100.25\n4,000\n", "t\n3,5\n2.100,25\n4.000\n",
                "n;t\na;3,5\nb;2.100,25\nc;4000\n", "t\n3,5\n2 100,25\n4 000\n", "t\n3.5\n2'100.25\n4000\n"
            })
    void aNumberWithOneMeaningIsRead(String text) throws IOException {
        assertThat(read(text, "")).containsExactly(3.5, 2100.25, 4000);
        assertThat(read(text, "t")).containsExactly(3.5, 2100.25, 4000);
    }

    @Test
    void theRowAtFaultIsNamed() {
        assertThatThrownBy(() -> read("n;t\na;1.5\nb;2,5\n", "")).hasMessageContainingAll("s.csv:3", "s.csv:2");
        assertThatThrownBy(() -> read("n;t\na;1,5\nb;2,50,1\n", "")).hasMessageContainingAll("s.csv:3", "2,50,1");
        assertThatThrownBy(() -> read("t\n1.5\n2.5,7.5\n", "")).hasMessageContaining("s.csv:3");
    }
}

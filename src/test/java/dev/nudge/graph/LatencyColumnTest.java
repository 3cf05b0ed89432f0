package dev.nudge.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nudge.Topology;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LatencyColumnTest {
    @TempDir
    Path folder;

    private GraphFilesTest.Read read(String text, String column, double scale) throws IOException {
        Path file = Files.writeString(folder.resolve("g"), text.replace('~', '\n'));
        return GraphFilesTest.read(model -> Topology.read(model, "node", file, 9, column, scale));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            source;target;latency;km~p;q;1;0,25~q;r;1; | KM     | 1000 | p-q:250 q-r:9
            p q {'weight': 2.5}                        | weight | 3    | p-q:8
            p q 0.5                                    | $3     | 10   | p-q:5
            p q 0.5                                    | ``     | 1    | p-q:9
            """)
    void theCallerChoosesTheColumnAndItsScale(String text, String column, double scale, String edges)
            throws IOException {
        assertThat(read(text, column, scale)).isEqualTo(new GraphFilesTest.Read(edges, List.of()));
    }

    @Test
    void aChoiceThatCannotBeMetIsRefused() {
        assertThatThrownBy(() -> read("source,target,rtt~p,q,1", "rt", 1)).hasMessageContaining("did you mean \"rtt\"");
        assertThatThrownBy(() -> read("source,target,rtt~p,q,0.2", "rtt", 1))
                .hasMessageContaining("g:2: the latency 0.2");
        assertThatThrownBy(() -> read("p q", "", 0)).hasMessageContaining("must be above 0");
    }
}

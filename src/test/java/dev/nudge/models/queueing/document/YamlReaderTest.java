package dev.nudge.models.queueing.document;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nudge.Result;
import dev.nudge.Simulation;
import dev.nudge.models.queueing.QueueingNetwork;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class YamlReaderTest {
    private static final String PLAIN =
            "until: 9\narrivals: {a: {constant: 2}}\nstations:\n  a: {servers: 2, service: {constant: 2}}\n";

    @TempDir
    Path folder;

    private Result run(String yaml) throws IOException {
        return Simulation.of(QueueingNetwork.load(Files.writeString(folder.resolve("n.yaml"), yaml)))
                .run();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "servers: 2, service: {constant: 2}, next: ~",
                "servers: 2, service: {constant: 2}, next: Null",
                "servers: 2, service: {constant: 2}, next: NULL",
                "servers: &two 2, service: {constant: *two}",
                "<<: [{servers: 2}, {servers: 1, service: {constant: 2}}]",
                "<<: [{servers: 1}, {service: {constant: 2}}], servers: 2"
            })
    void nullsAliasesAndMergesMeanWhatYamlSays(String station) throws IOException {
        assertThat(run(PLAIN.replace("servers: 2, service: {constant: 2}", station))
                        .digest())
                .isEqualTo(run(PLAIN).digest());
    }

    @Test
    void aMergeMayHaveManyKeys() throws IOException {
        String many = IntStream.range(0, 40)
                .mapToObj(i -> "s" + i + ": {service: {constant: 1}}")
                .collect(Collectors.joining(", "));
        assertThat(run(PLAIN + "  <<: {" + many + "}").metrics()).containsKey("s39.busy");
    }

    @Test
    void anEmojiMayStandAnywhere() throws IOException {
        long plain = run(PLAIN).digest();
        for (int offset = 1020; offset < 1028; offset++) {
            assertThat(run("#".repeat(offset) + Character.toString(0x1F680) + "\n" + PLAIN)
                            .digest())
                    .isEqualTo(plain);
        }
    }

    @Test
    void onlyEmptyDocumentsMayFollowTheNetwork() throws IOException {
        assertThat(run("---\n" + PLAIN + "---\n---\n").digest())
                .isEqualTo(run(PLAIN).digest());
        assertThatThrownBy(() -> run(PLAIN + "---\n---\n" + PLAIN)).hasMessageContainingAll("n.yaml:7", "one network");
    }

    @Test
    void aControlCharacterIsLocated() {
        assertThatThrownBy(() -> run(PLAIN + "# \7")).hasMessageContainingAll("n.yaml:5", "U+0007");
    }
}

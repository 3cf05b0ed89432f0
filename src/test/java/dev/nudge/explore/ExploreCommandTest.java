package dev.nudge.explore;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExploreCommandTest {
    private static final String BANK = Bank.class.getName();

    @TempDir
    Path folder;

    private Cli bank(String... options) {
        return Cli.run(Stream.concat(Stream.of("explore", BANK, "--classpath=" + folder), Stream.of(options))
                .toArray(String[]::new));
    }

    @Test
    void aViolationExitsWith4AndReplaysExactly() throws IOException {
        Path out = folder.resolve("out");
        Cli found = bank("--runs=1000", "--json", "--out=" + out);
        assertThat(found.status()).as(found.err()).isEqualTo(4);
        assertThat(found.json().at("/violation/name").asString()).isEqualTo("no deposit is lost");
        assertThat(out.resolve("report.html")).content().contains("drawSequence", "no deposit is lost");

        Path file = Path.of(found.json().get("counterexample").asString());
        String saved = Files.readString(file) + "# my note\n";
        Files.writeString(file, saved);
        Cli again = bank("--replay=" + file, "--json", "--out=" + out);
        assertThat(again.status()).isEqualTo(4);
        assertThat(again.json().get("digest")).isEqualTo(found.json().get("digest"));
        assertThat(file).hasContent(saved);
        assertThat(bank("--replay=" + file, "--set=careful=true").status()).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "--for=soon, --for",
        "--runs=0, --runs must be",
        "--runs=1 --for=1s, not both",
        "--slurm, needs --out",
        "--until=5, cluster.periods",
        "--replay=absent.txt, absent.txt",
        "--replay=pom.xml, is not a counterexample"
    })
    void badUsageIsExplained(String options, String message) {
        Cli refused = bank(options.split(" ", -1));
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains(message);
    }

    @ParameterizedTest
    @CsvSource({
        "nudge-counterexample 2|end, has format 2",
        "nudge-counterexample 1|seed 1, is cut short",
        "nudge-counterexample 1|end, one line of \"seed\"",
        "nudge-counterexample 1|sed 1|end, :2: unknown word",
        "nudge-counterexample 1|seed 1|fault 5 0 crash server -|end, :3: a line of \"fault\" has 8 words",
        "nudge-counterexample 1|seed 1|fault 5 0 fire server - 5 -|end, :3: the fault",
        "nudge-counterexample 1|seed 1|operation 5 client[2] 0|end, :3: the model has no node \"client[2]\""
    })
    void aDamagedCounterexampleIsRefusedWithItsPlace(String lines, String message) throws IOException {
        Cli refused = bank("--replay=" + Files.writeString(folder.resolve("c.txt"), lines.replace('|', '\n')));
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("c.txt", message);
    }

    @Test
    void anotherKindOfModelIsRefused() {
        assertThat(Cli.run("explore", "phold").err()).contains("does not implement dev.nudge.explore.ClusterScenario");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Lease", "TwoPhaseCommit", "Register", "Raft"})
    @Tag("slow")
    void anExampleIsCorrectUntilItsBugIsTurnedOn(String name) {
        String model = "examples/faults/" + name + ".java";
        Cli.succeeds("explore", model, "--runs=200");
        Cli found =
                Cli.run("explore", model, "--set=bug=true", "--runs=20000", "--seed=13", "--json", "--out=" + folder);
        assertThat(found.status()).as(found.err()).isEqualTo(4);
        assertThat(found.json().at("/violation/faults").asInt()).isBetween(1, 10);
    }

    /** The pages save to {@code found}, for which the test has a folder of its own. */
    @ParameterizedTest
    @ValueSource(strings = {"explore", "explore-tutorial"})
    @Tag("slow")
    void theManualShowsWhatIsPrinted(String page) throws IOException {
        List<String> blocks = Pattern.compile("```console\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Path.of("docs", page + ".md")))
                .results()
                .map(block -> block.group(1).replaceAll("\\bfound\\b", folder.toString()))
                .toList();
        assertThat(blocks).isNotEmpty().allSatisfy(block -> {
            String[] words = block.lines().findFirst().orElseThrow().split(" ", -1);
            assertThat(withoutSeconds(Cli.run(Arrays.copyOfRange(words, 2, words.length))
                                    .out())
                            .lines())
                    .containsSubsequence(withoutSeconds(block)
                            .lines()
                            .skip(1)
                            .filter(line -> !line.equals("..."))
                            .toList());
        });
    }

    private static String withoutSeconds(String text) {
        return text.replaceAll(", [\\d.]+ s\\)", ")");
    }
}

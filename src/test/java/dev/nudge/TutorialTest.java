package dev.nudge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.cli.Cli;
import dev.nudge.proof.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The tutorial's code is that of its files, and its commands print what it shows. */
class TutorialTest {
    private static final Pattern BLOCK = Pattern.compile("```(java|console)\n(.*?)```", Pattern.DOTALL);
    private static final Pattern CLASS = Pattern.compile("class (\\w+)");

    private static List<String> blocks(String language) throws IOException {
        return BLOCK.matcher(Files.readString(Path.of("docs/tutorial.md")))
                .results()
                .filter(block -> block.group(1).equals(language))
                .map(block -> block.group(2))
                .toList();
    }

    @Test
    void theCodeIsThatOfTheFiles() throws IOException {
        assertThat(blocks("java")).hasSize(3).allSatisfy(code -> {
            Matcher name = CLASS.matcher(code);
            assertThat(name.find()).isTrue();
            assertThat(Path.of("examples/tutorial", name.group(1) + ".java"))
                    .content()
                    .endsWith(code);
        });
    }

    @Test
    void theCommandsPrintWhatIsShown() throws IOException {
        assertThat(blocks("console")).hasSizeGreaterThanOrEqualTo(3).allSatisfy(block -> {
            List<String> lines = block.lines().toList();
            String[] words = lines.getFirst().split(" ", -1);
            String[] arguments = Arrays.copyOfRange(words, 2, words.length);
            String printed = words[1].equals("java")
                    ? Jvm.run(Jvm.FLAGS, words[words.length - 1]).text()
                    : Cli.succeeds(arguments).out();
            assertThat(printed.lines())
                    .containsSubsequence(lines.stream()
                            .skip(1)
                            .filter(line -> !line.equals("..."))
                            .toList());
        });
    }
}

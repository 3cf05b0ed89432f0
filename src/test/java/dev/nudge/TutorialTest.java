package dev.nudge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.cli.Cli;
import dev.nudge.proof.Jvm;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** On the pages about modelling, the programs are those of the examples, and the commands print what is shown. */
class TutorialTest {
    private static final Pattern BLOCK = Pattern.compile("```(java|console)\n(.*?)```", Pattern.DOTALL);
    private static final Pattern CLASS = Pattern.compile("class (\\w+)");
    private static final int MOST_LINES_BEFORE_AN_EXAMPLE = 10;

    private static String text(String page) throws IOException {
        return Files.readString(Path.of("docs", page + ".md"));
    }

    private static List<String> blocks(String page, String language) throws IOException {
        return BLOCK.matcher(text(page))
                .results()
                .filter(block -> block.group(1).equals(language))
                .map(block -> block.group(2))
                .toList();
    }

    /** What the model prints, and then what the command does. */
    private static String printedBy(String... arguments) {
        PrintStream usual = System.out;
        ByteArrayOutputStream model = new ByteArrayOutputStream();
        System.setOut(new PrintStream(model, true, UTF_8));
        try {
            String command = Cli.succeeds(arguments).out();
            return model.toString(UTF_8) + command;
        } finally {
            System.setOut(usual);
        }
    }

    @ParameterizedTest
    @CsvSource({"tutorial, examples/tutorial, 4", "modelling, examples, 1", "activities, examples, 1"})
    void aPageLeadsWithAProgramAndEachIsThatOfItsFile(String page, Path folder, int programs) throws IOException {
        assertThat(text(page).lines().limit(MOST_LINES_BEFORE_AN_EXAMPLE + 1)).contains("```java");
        assertThat(blocks(page, "console")).hasSize(programs);
        assertThat(blocks(page, "java")).hasSize(programs).allSatisfy(code -> {
            Matcher name = CLASS.matcher(code);
            assertThat(name.find()).isTrue();
            assertThat(folder.resolve(name.group(1) + ".java")).content().endsWith(code);
        });
    }

    @Test
    void theReadmeShowsAWholeFile() throws IOException {
        assertThat(Path.of("README.md")).content().contains(Files.readString(Path.of("examples/tutorial/Shop.java")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"tutorial", "modelling", "activities", "simpy"})
    @Tag("slow")
    void theCommandsPrintWhatIsShown(String page) throws IOException {
        assertThat(blocks(page, "console")).isNotEmpty().allSatisfy(block -> {
            List<String> lines = block.lines().toList();
            String[] words = lines.getFirst().split(" ", -1);
            String printed = words[1].equals("java")
                    ? Jvm.run(Jvm.FLAGS, words[words.length - 1]).text()
                    : printedBy(Arrays.copyOfRange(words, 2, words.length));
            assertThat(printed.lines())
                    .containsSubsequence(lines.stream()
                            .skip(1)
                            .filter(line -> !line.equals("..."))
                            .toList());
        });
    }
}

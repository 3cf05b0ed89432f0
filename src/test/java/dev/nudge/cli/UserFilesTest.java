package dev.nudge.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The command finds the files that a model is made from, and never writes over one. */
@Tag("slow")
class UserFilesTest {
    private static final String SCENARIO = """
            public class Town implements dev.nudge.Scenario {
                public void build(dev.nudge.Model model, dev.nudge.Parameters parameters) {
                    model.pe("idle").process(pe -> {});
                    model.output("name", result -> Names.FIRST);
                }
            }
            """;
    private static final String HELPER = "public class Names { public static final String FIRST = \"K\u00f6ln\"; }";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "org/maps/Town.java, org/maps/Names.java, org.maps",
        "Town.java, Names.java, org.maps",
        "org/maps/Town.java, org/words/Names.java, org.words"
    })
    void helpersOfAPackagedScenarioAreFound(String main, String helper, String helperPackage) throws IOException {
        write(helper, "package " + helperPackage + ";\n" + HELPER);
        assertRuns(
                write(main, "/* package no; */ package org.maps;\nimport " + helperPackage + ".Names;\n" + SCENARIO));
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, true", "UTF-16LE, true", "UTF-16BE, false", "windows-1252, false"})
    void helpersMayHaveAnyEncoding(String charset, boolean marked) throws IOException {
        Files.writeString(folder.resolve("Names.java"), (marked ? "\uFEFF" : "") + HELPER, Charset.forName(charset));
        assertRuns(write("Town.java", SCENARIO));
    }

    @ParameterizedTest
    @CsvSource({
        "--trace, desk.yaml",
        "--trace, ./times.hgrm",
        "--trace, link.json",
        "--trace, .",
        "--out, .",
    })
    void anOutputMayNotReplaceAnInput(String option, String target) throws IOException {
        String network = "until: 9\narrivals: {a: {constant: 2}}\nstations: {a: {service: {empirical: times.hgrm}}}\n";
        Path model = write("desk.yaml", network);
        Path samples = write("times.hgrm", "1\n2\n");
        Files.createSymbolicLink(folder.resolve("link.json"), model);

        Cli cli =
                Cli.run("run", model.toString(), option, folder.resolve(target).toString());

        assertThat(cli.status()).isEqualTo(2);
        assertThat(cli.err()).contains(option);
        assertThat(model).hasContent(network);
        assertThat(samples).hasContent("1\n2\n");
    }

    private static void assertRuns(Path main) {
        assertThat(Cli.succeeds("run", main.toString(), "--json")
                        .json()
                        .at("/outputs/name")
                        .asString())
                .isEqualTo("K\u00f6ln");
    }

    private Path write(String name, String text) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }
}

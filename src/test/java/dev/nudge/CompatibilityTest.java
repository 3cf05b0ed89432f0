package dev.nudge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.cli.Cli;
import dev.nudge.store.SavedRun;
import dev.nudge.sweep.SavedSweep;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The two promises to users. What is in {@code src/test/resources/released} was made by a release: add to it, and never
 * change it.
 */
class CompatibilityTest {
    private static final Path RELEASED = Path.of("src/test/resources/released");

    @TempDir
    Path folder;

    @Test
    void theApiKeepsEverySignatureAndGainsNoneUnrecorded() throws Exception {
        List<String> signatures;
        try (Stream<Path> files = Files.list(Path.of("src/main/java/dev/nudge"))) {
            signatures = files.map(file -> file.getFileName().toString())
                    .filter(name -> name.matches("[A-Z]\\w*\\.java"))
                    .map(name -> Class.forName(getClass().getModule(), "dev.nudge." + name.replace(".java", "")))
                    .flatMap(type -> Arrays.stream(type.getNestMembers()))
                    .filter(type -> Modifier.isPublic(type.getModifiers()))
                    .flatMap(CompatibilityTest::signatures)
                    .sorted()
                    .toList();
        }
        Path current = Files.write(Files.createDirectories(Path.of("target")).resolve("api.txt"), signatures);
        assertThat(current).hasSameTextualContentAs(RELEASED.resolve("api.txt"));
    }

    @Test
    void everyCommandKeepsItsOptions() throws IOException {
        for (String line : Files.readAllLines(RELEASED.resolve("options.txt"))) {
            String[] words = line.split(" ", -1);
            assertThat(Cli.succeeds(words[0], "--help").out()).contains(words);
        }
    }

    @Test
    void aSavedRunOpensWholeAndRepeats() throws IOException {
        Path saved = copy("run");
        SavedRun run = SavedRun.read(saved);
        Cli again = Cli.succeeds(Stream.concat(Stream.of("run", "--json"), run.arguments().stream())
                .toArray(String[]::new));
        var before = new Cli(0, Files.readString(saved.resolve("result.json")), "").json();
        for (String key : List.of("digest", "events", "endTime", "outputs", "metrics", "parameters")) {
            assertThat(again.json().get(key)).as(key).isEqualTo(before.get(key));
        }
        assertThat(again.json().propertyNames())
                .containsAll(before.propertyNames().stream()
                        .filter(key -> !key.matches("files|histograms"))
                        .toList());
        assertThat(again.json().get("counters").propertyNames())
                .containsAll(before.get("counters").propertyNames());
        assertThat(run.report().metric("web.response").histogram().getTotalCount())
                .isEqualTo(before.at("/metrics/web.response/count").asLong());
        Cli.succeeds("report", saved.toString());
    }

    @ParameterizedTest
    @ValueSource(strings = {"sweep", "half-sweep"})
    void aSavedSweepOpensWholeAndResumes(String name) throws IOException {
        Path saved = copy(name);
        assertThat(SavedSweep.read(saved).finished()).isEqualTo(name.equals("sweep") ? 4 : 1);
        Cli.succeeds(
                "sweep",
                RELEASED + "/network.yaml",
                "--vary=stations.web.servers=1,2",
                "--replications=2",
                "--out=" + saved);
        for (String table : List.of("runs.csv", "summary.csv")) {
            assertThat(saved.resolve(table))
                    .hasSameTextualContentAs(RELEASED.resolve("sweep").resolve(table));
        }
    }

    private Path copy(String name) throws IOException {
        try (Stream<Path> files = Files.walk(RELEASED.resolve(name))) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(RELEASED.relativize(file)));
            }
        }
        return folder.resolve(name);
    }

    private static Stream<String> signatures(Class<?> type) {
        String supertypes = Stream.concat(Stream.ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()))
                .map(Class::getName)
                .toList()
                .toString();
        return Stream.of(
                        Stream.of(type.toGenericString() + " " + supertypes),
                        Arrays.stream(type.getDeclaredConstructors()).map(Constructor::toGenericString),
                        Arrays.stream(type.getDeclaredMethods())
                                .filter(method -> !method.isSynthetic())
                                .map(Method::toGenericString),
                        Arrays.stream(type.getDeclaredFields()).map(Field::toGenericString))
                .flatMap(members -> members)
                .filter(signature -> signature.startsWith("public "));
    }
}

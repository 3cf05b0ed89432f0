package dev.nudge.explore;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.cli.Cli;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is in {@code src/test/resources/released/explore} was made by a release: add to it, and never change it. */
class ExploreCompatibilityTest {
    private static final Path RELEASED = Path.of("src/test/resources/released/explore");

    @Test
    void theApiKeepsEverySignatureAndGainsNoneUnrecorded() throws IOException {
        List<String> signatures;
        try (Stream<Path> files = Files.list(Path.of("src/main/java/dev/nudge/explore"))) {
            signatures = files.map(file -> file.getFileName().toString().replace(".java", ""))
                    .filter(name -> !name.equals("package-info"))
                    .map(name -> Class.forName(Fault.class.getModule(), "dev.nudge.explore." + name))
                    .flatMap(type -> Stream.of(type.getNestMembers()))
                    .flatMap(ExploreCompatibilityTest::publicParts)
                    .sorted()
                    .toList();
        }
        Path current = Files.write(Files.createDirectories(Path.of("target")).resolve("explore-api.txt"), signatures);
        assertThat(current).hasSameTextualContentAs(RELEASED.resolve("api.txt"));
    }

    /** The first is as a search saved it. The second has a line of each kind, and each fault that the model claims. */
    @ParameterizedTest
    @CsvSource({"lost-deposit.txt, d103bb9992cb506d, 131431374", "every-line.txt, 20a8cc8b792610da, 260000000"})
    void aSavedCounterexampleRepeatsItsRun(String file, String digest, long time) {
        Cli replay = Cli.run(
                "explore",
                Bank.class.getName(),
                "--classpath=" + RELEASED,
                "--json",
                "--replay=" + RELEASED.resolve(file));
        assertThat(replay.status()).as(replay.err()).isEqualTo(4);
        assertThat(replay.json().get("digest").asString()).isEqualTo(digest);
        assertThat(replay.json().at("/violation/time").asLong()).isEqualTo(time);
        assertThat(replay.json().propertyNames())
                .contains("format", "model", "verdict", "runs", "messages", "wallSeconds", "sometimes", "undecided");
        assertThat(replay.json().get("violation").propertyNames())
                .contains("run", "kind", "name", "faults", "operations");
    }

    private static Stream<String> publicParts(Class<?> type) {
        if (!Modifier.isPublic(type.getModifiers())) {
            return Stream.empty();
        }
        List<String> parts = new ArrayList<>(List.of(type.toGenericString() + " " + List.of(type.getInterfaces())));
        Stream.of(type.getConstructors()).map(Constructor::toGenericString).forEach(parts::add);
        Stream.of(type.getFields()).map(Field::toGenericString).forEach(parts::add);
        Stream.of(type.getDeclaredMethods())
                .filter(method -> Modifier.isPublic(method.getModifiers()) && !method.isSynthetic())
                .map(Method::toGenericString)
                .forEach(parts::add);
        return parts.stream();
    }
}

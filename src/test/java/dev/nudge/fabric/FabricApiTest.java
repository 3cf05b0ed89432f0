package dev.nudge.fabric;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Users' algorithms are written against this package, so what a release recorded of it may only be added to. */
class FabricApiTest {
    @Test
    void theApiKeepsEverySignatureAndGainsNoneUnrecorded() throws IOException {
        List<String> signatures;
        try (Stream<Path> files = Files.list(Path.of("src/main/java/dev/nudge/fabric"))) {
            signatures = files.map(file -> file.getFileName().toString().replace(".java", ""))
                    .filter(name -> !name.equals("package-info"))
                    .map(name -> Class.forName(getClass().getModule(), "dev.nudge.fabric." + name))
                    .flatMap(type -> Stream.of(type.getNestMembers()))
                    .flatMap(type -> Stream.concat(
                            Stream.of(type.getDeclaredMethods()).map(Method::toGenericString),
                            Stream.of(type.getDeclaredFields()).map(Field::toGenericString)))
                    .filter(signature -> signature.startsWith("public "))
                    .sorted()
                    .toList();
        }
        Path current = Files.write(Files.createDirectories(Path.of("target")).resolve("fabric-api.txt"), signatures);
        assertThat(current).hasSameTextualContentAs(Path.of("src/test/resources/released/fabric-api.txt"));
    }
}

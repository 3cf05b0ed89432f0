package dev.nudge.models.goal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.proof.Jvm;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A short seeded search from a schedule in each form. The property {@code fuzz.runs} makes it longer. */
@Tag("slow")
class FuzzTest {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    @Timeout(3600)
    void jazzerFindsNothing(boolean binary, @TempDir Path corpus) throws Exception {
        String seed = """
                num_ranks 2 /* c */
                rank 0 { a: calc 5 cpu 1 // c
                b: send 70000b to 1 tag 2 nic 1
                b requires a
                }
                rank 1 {
                r: recv 8b from -1 tag -1
                s: calc 9
                s irequires r
                }
                """;
        Files.write(corpus.resolve("seed"), binary ? BinaryForm.of(seed) : seed.getBytes(StandardCharsets.UTF_8));
        int runs = Integer.getInteger("fuzz.runs", 15_000);
        Jvm.Exit exit = Jvm.run(
                Jvm.FLAGS,
                "-Xmx512m",
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + GoalFuzzer.class.getName(),
                "--instrumentation_includes=dev.nudge.models.goal.**:dev.nudge.text.**",
                "--reproducer_path=" + corpus,
                "-artifact_prefix=" + corpus + "/",
                // The heap is the limit on allocation. libFuzzer's own counts the peak of the JVM that started it.
                "-rss_limit_mb=0",
                "-seed=1",
                "-timeout=30",
                "-max_len=400",
                "-runs=" + runs,
                corpus.toString());
        assertThat(exit.text()).contains("Done " + runs + " runs");
        assertThat(exit.status()).isZero();
    }
}

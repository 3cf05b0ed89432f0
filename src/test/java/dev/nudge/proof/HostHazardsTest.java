package dev.nudge.proof;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.nudge.Simulation;
import dev.nudge.cli.Main;
import dev.nudge.engine.platform.Affinity;
import dev.nudge.engine.platform.Cores;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a run must not do to the program and the machine around it. */
@Tag("slow")
@Timeout(60)
class HostHazardsTest {
    private static final String MAIN = Main.class.getName();

    @ParameterizedTest
    @ValueSource(strings = {"run matmul --json", "--version"})
    void outputThatCannotBeWrittenIsAFailure(String arguments) throws Exception {
        File full = new File("/dev/full");
        assumeTrue(full.exists());
        Process process = new ProcessBuilder(Jvm.command((Jvm.FLAGS + " " + MAIN + " " + arguments).split(" ")))
                .redirectOutput(full)
                .start();
        assertThat(process.getErrorStream()).asString(UTF_8).contains("cannot write to standard output: ");
        assertThat(process.waitFor()).isEqualTo(1);
    }

    @Test
    void aHeapThatOnlyThrashesEndsTheCommand() throws Exception {
        Jvm.Exit exit =
                Jvm.run(Jvm.FLAGS, "-Xmx200m", "-XX:-UseGCOverheadLimit", MAIN, "run", "ring", "--set=pes=3000000");
        assertThat(exit.text()).contains("NUDGE_JAVA_OPTS=-Xmx1g");
        assertThat(exit.status()).isEqualTo(1);
    }

    @Test
    void threadsThatModelCodeStartsMayRunAnywhere() {
        assumeTrue(Affinity.obstacle().isEmpty() && Cores.usable() > 1);
        Set<String> masks = ConcurrentHashMap.newKeySet();
        Runnable look = () -> masks.add(CompletableFuture.supplyAsync(
                        HostHazardsTest::mask, task -> Thread.ofPlatform().start(task))
                .join());
        // Workers are placed only once the run has lasted a while and the compiler has settled.
        long end = System.nanoTime() + 2_500_000_000L;
        Simulation.of((model, parameters) -> {
                    model.group("pe", 64).handler(pe -> pe.timer(1, 0L), (pe, timer) -> {
                        if (pe.now() % 4096 == 0 && pe.index() % 32 == 0) {
                            look.run();
                        }
                        if (System.nanoTime() - end < 0) {
                            pe.timer(1, 0L);
                        }
                    });
                    model.then(look);
                })
                .workers(2)
                .run();
        assertThat(masks).containsExactly(mask());
    }

    private static String mask() {
        try {
            return Files.readAllLines(Path.of("/proc/thread-self/status")).stream()
                    .filter(line -> line.startsWith("Cpus_allowed_list"))
                    .findFirst()
                    .orElseThrow();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}

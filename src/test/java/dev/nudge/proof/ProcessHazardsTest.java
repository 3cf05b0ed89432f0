package dev.nudge.proof;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.nudge.Simulation;
import dev.nudge.cli.Main;
import dev.nudge.engine.platform.Affinity;
import dev.nudge.engine.platform.Cores;
import dev.nudge.models.Jacobi;
import dev.nudge.models.Phold;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The hazards that need fewer cores, no flags or a signal. */
@Tag("slow")
class ProcessHazardsTest {
    private static final String MAIN = Main.class.getName();

    @Test
    void fewerCoresAndRunsSideBySideGiveTheAnswer() throws Exception {
        assumeTrue(Files.isExecutable(Path.of("/usr/bin/taskset")));
        String[] run = {Jvm.FLAGS, MAIN, "run", "phold", "--until=1e8", "--workers=2"};
        List<String> onOneCore = new ArrayList<>(List.of(
                "taskset", "-c", String.valueOf(Cores.allowed().getFirst().id())));
        onOneCore.addAll(Jvm.command(run));
        List<String> underAQuota = Jvm.command(run);
        underAQuota.add(1, "-XX:ActiveProcessorCount=1");
        String digest = HexFormat.of()
                .toHexDigits(Simulation.of(new Phold()).until(100_000_000).run().digest());
        for (Process process : List.of(Jvm.start(onOneCore), Jvm.start(underAQuota), Jvm.start(Jvm.command(run)))) {
            assertThat(Jvm.await(process).text()).contains(digest);
        }
    }

    @Test
    void twoRunsNeverClaimOneCpu() {
        try (Affinity first = Affinity.claim(1);
                Affinity second = Affinity.claim(1)) {
            assumeTrue(!first.cpus().isEmpty());
            assertThat(second.cpus()).doesNotContainAnyElementsOf(first.cpus());
        }
    }

    @Test
    void withoutTheFlagsTheAnswerIsTheSameAndThereIsOneWarning() throws Exception {
        Jvm.Exit exit = Jvm.run(MAIN, "run", "jacobi", "--profile", "--json");
        assertThat(exit.text())
                .contains(
                        HexFormat.of()
                                .toHexDigits(Simulation.of(new Jacobi()).run().digest()),
                        "\"protocol\": \"sequential\"",
                        "--add-opens")
                .containsOnlyOnce("WARNING");
    }

    @Test
    void controlCLeavesNoHalfWrittenFile(@TempDir Path folder) throws Exception {
        Process process = Jvm.start(Jvm.command(
                Jvm.FLAGS,
                MAIN,
                "run",
                "phold",
                "--until=1e18",
                "--trace=" + folder.resolve("trace.json"),
                "--trace-to=1e7"));
        while (files(folder).isEmpty() && process.isAlive()) {
            LockSupport.parkNanos(10_000_000);
        }
        // A shell that runs the tests in the background has them ignore SIGINT. SIGTERM takes the same path.
        process.toHandle().destroy();
        assertThat(Jvm.await(process).text()).contains("interrupted");
        assertThat(files(folder)).isEmpty();
    }

    private static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.toList();
        }
    }
}

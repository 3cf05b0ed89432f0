package dev.nudge.proof;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.nudge.Context;
import dev.nudge.Link;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Pe;
import dev.nudge.Protocol;
import dev.nudge.Scenario;
import dev.nudge.Simulation;
import dev.nudge.cli.Main;
import dev.nudge.models.Jacobi;
import dev.nudge.models.Phold;
import dev.nudge.platform.Affinity;
import dev.nudge.platform.Cores;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The hazards that need a small heap, fewer cores, no flags or a signal. */
class ProcessHazardsTest {
    private static final String MAIN = Main.class.getName();

    /** A source that never reads, and a reader that takes each message, or that never does. */
    public static final class Flood implements Scenario {
        @Override
        public void build(Model model, Parameters parameters) {
            boolean handlers = parameters.flag("handlers", false);
            boolean stuck = parameters.flag("stuck", false);
            Pe source = model.pe("source");
            Pe reader = model.pe("reader");
            Link<long[]> link = model.<long[]>link(source, reader, 20).named("pipe");
            // A link that stays empty keeps a stuck reader from running ahead to the messages.
            Link<long[]> awaited = stuck ? model.link(source, reader, 20) : link;
            if (handlers) {
                source.handler(pe -> pe.timer(1, 0L), (pe, timer) -> {
                    pe.send(link, new long[100], stuck ? Long.MAX_VALUE / 2 : 0);
                    pe.timer(1, 0L);
                });
                reader.handler((pe, message) -> dawdle(pe));
                return;
            }
            source.process(pe -> {
                while (true) {
                    pe.hold(1);
                    pe.send(link, new long[100]);
                }
            });
            reader.server(pe -> {
                while (true) {
                    pe.read(awaited);
                    dawdle(pe);
                    pe.hold(1);
                }
            });
        }

        private static void dawdle(Context pe) {
            if (pe.now() % 50_000 == 0) {
                LockSupport.parkNanos(50_000_000);
            }
        }

        /** Sends four times the heap through the link, in every way. */
        public static void main(String[] args) {
            for (boolean handlers : List.of(false, true)) {
                List<Simulation> ways = new ArrayList<>(Ways.all(new Flood()));
                if (!handlers) {
                    ways.add(Simulation.of(new Flood())
                            .protocol(Protocol.DATA_DRIVEN)
                            .workers(2));
                }
                ways.forEach(way -> System.out.println(
                        way.set("handlers", handlers).until(300_000).run().endTime()));
            }
        }
    }

    @Test
    void aSourceCannotRunAwayFromASlowReader() throws Exception {
        Jvm.Exit exit = Jvm.run(Jvm.FLAGS, "-Xmx64m", Flood.class.getName());
        assertThat(exit.text().lines()).hasSize(19).containsOnly("299999");
    }

    @ParameterizedTest
    @CsvSource({"sequential,false", "auto,false", "poke,true", "window,false"})
    void aBacklogWithoutBoundNamesTheFullestLink(String protocol, boolean handlers) throws Exception {
        Jvm.Exit exit = Jvm.run(
                Jvm.FLAGS,
                "-Xmx64m",
                MAIN,
                "run",
                Flood.class.getName(),
                "--classpath=.",
                "--set=stuck=true",
                "--set=handlers=" + handlers,
                "--protocol=" + protocol,
                "--workers=" + (protocol.equals("auto") ? "auto" : "2"));
        assertThat(exit.text()).contains("out of memory", "on link \"pipe\"").doesNotContain("\tat ");
        assertThat(exit.status()).isEqualTo(1);
    }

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

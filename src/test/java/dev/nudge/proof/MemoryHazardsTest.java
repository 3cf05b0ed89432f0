package dev.nudge.proof;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Context;
import dev.nudge.Link;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Pe;
import dev.nudge.Protocol;
import dev.nudge.Scenario;
import dev.nudge.Simulation;
import dev.nudge.cli.Main;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The hazards that need a small heap. Each has a JVM of its own, in which nothing has been linked in advance. */
@Tag("slow")
class MemoryHazardsTest {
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

    /** Fills the heap with what outlives the run, in one of several places. */
    public static final class Leak implements Scenario {
        private static Object[] hoard;

        @Override
        public void build(Model model, Parameters parameters) {
            String place = parameters.text("place", "process");
            model.pe("leaker").process(pe -> {
                pe.hold(7);
                switch (place) {
                    case "process" -> leak();
                    case "wrapped" -> leakAndWrap(new IllegalStateException());
                    default -> {}
                }
            });
            switch (place) {
                case "build" -> leak();
                case "then" -> model.then(Leak::leak);
                case "output" -> model.output("size", result -> leak());
                default -> {}
            }
        }

        private static void leakAndWrap(RuntimeException wrapper) {
            try {
                leak();
            } catch (OutOfMemoryError full) {
                wrapper.initCause(full);
                throw wrapper;
            }
        }

        private static int leak() {
            while (true) {
                Object[] more = new Object[32];
                more[0] = hoard;
                hoard = more;
            }
        }
    }

    @Test
    void aSourceCannotRunAwayFromASlowReader() throws Exception {
        Jvm.Exit exit = Jvm.run(Jvm.FLAGS, "-Xmx64m", Flood.class.getName());
        assertThat(exit.text().lines()).hasSize(19).containsOnly("299999");
    }

    @ParameterizedTest
    @CsvSource({
        "Parallel,sequential,false",
        "Parallel,auto,false",
        "Parallel,poke,true",
        "Parallel,window,false",
        "G1,sequential,false",
        "G1,poke,true",
        "G1,window,false"
    })
    void aBacklogWithoutBoundNamesTheFullestLink(String collector, String protocol, boolean handlers) throws Exception {
        String error = failureOf(
                collector,
                Flood.class.getName(),
                "--set=stuck=true",
                "--set=handlers=" + handlers,
                "--protocol=" + protocol,
                "--workers=" + (protocol.equals("auto") ? "auto" : "2"));
        assertThat(error).contains("out of memory", "on link \"pipe\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"process", "wrapped", "build", "then", "output"})
    void aHeapThatStaysFullIsExplained(String place) throws Exception {
        assertThat(failureOf("G1", Leak.class.getName(), "--set=place=" + place))
                .containsAnyOf("out of memory", "failed: java.lang.OutOfMemoryError");
    }

    @Test
    void tooManyProcessesAreExplained() throws Exception {
        assertThat(failureOf("G1", "ring", "--set=pes=100000", "--workers=2")).contains("out of memory");
    }

    @ParameterizedTest
    @CsvSource({
        "G1," + Jvm.FLAGS + ",2",
        "Serial," + Jvm.FLAGS + ",601",
        "G1,-Djdk.virtualThreadScheduler.parallelism=1,22",
        "Serial,-Djdk.virtualThreadScheduler.parallelism=1,601"
    })
    void memoryMayRunOutAnywhere(String collector, String option, String firstRun) throws Exception {
        Jvm.Exit exit = Jvm.run(
                use(collector),
                option,
                "-Xmx32m",
                "-Djava.util.logging.config.file=none",
                Squeeze.class.getName(),
                "8",
                firstRun);
        assertThat(exit.text().lines()).hasSize(8).contains("explained").isSubsetOf("explained", "answered");
    }

    private static String failureOf(String collector, String... model) throws Exception {
        List<String> command =
                Jvm.command(use(collector), Jvm.FLAGS, "-Xmx64m", Main.class.getName(), "run", "--classpath=.");
        command.addAll(List.of(model));
        Jvm.Exit exit = Jvm.await(Jvm.start(command));
        assertThat(exit.text()).startsWith("nudge: ").doesNotContain("\tat ", "Exception");
        assertThat(exit.status()).isEqualTo(1);
        return exit.text();
    }

    private static String use(String collector) {
        return "-XX:+Use" + collector + "GC";
    }
}

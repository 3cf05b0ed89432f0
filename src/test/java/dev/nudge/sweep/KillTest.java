package dev.nudge.sweep;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Simulation;
import dev.nudge.Sweep;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(OS.WINDOWS)
@Tag("slow")
class KillTest {
    private static final int KILLS = 20;
    private static final int KILLED = 128 + 9;
    private static final Pattern OPTIONAL = Pattern.compile("jackson|picocli|snakeyaml|commons-csv");

    @TempDir
    Path scratch;

    /** The process that is killed. It has only the library's own dependencies. */
    static final class Victim {
        private Victim() {}

        static Sweep sweep() {
            return Sweep.of(Simulation.of(new SingleServer()).set("customers", 1500))
                    .vary("load", 0.2, 0.5, 0.9, "impossible")
                    .replications(250);
        }

        public static void main(String[] arguments) throws IOException {
            sweep().run(Path.of(arguments[0]));
            System.in.read();
        }
    }

    @Test
    @Timeout(300)
    void aSweepKilledTwentyTimesEndsAsAnUnbrokenOne() throws Exception {
        Path unbroken = scratch.resolve("unbroken");
        Path broken = scratch.resolve("broken");
        Victim.sweep().run(unbroken);
        List<Integer> saved = new ArrayList<>();

        // Random moments are chosen by progress, so that they fall within the sweep on a machine of any speed.
        long[] marks = new Random()
                .longs(KILLS - 2, 1, journalBytes(unbroken))
                .sorted()
                .toArray();
        saved.add(killWhen(broken, () -> Files.exists(broken)));
        for (long mark : marks) {
            long passed = Math.max(mark, journalBytes(broken) + 1);
            saved.add(killWhen(broken, () -> journalBytes(broken) >= passed || writingTables(broken)));
        }
        saved.add(killWhen(broken, () -> writingTables(broken)));
        Victim.sweep().run(broken);

        System.out.println("Runs saved at each kill: " + saved);
        assertThat(saved).hasSize(KILLS).isSorted();
        assertThat(saved.stream().distinct()).hasSizeGreaterThan(KILLS / 2);
        Table.assertSameResults(broken, unbroken);
        assertThat(journalBytes(broken)).as("no run is saved twice").isLessThan(journalBytes(unbroken) * 105 / 100);
    }

    /** Returns the number of runs that survived. */
    private int killWhen(Path folder, BooleanSupplier moment) throws IOException, InterruptedException {
        Path log = scratch.resolve("log");
        Process victim = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-XX:-UsePerfData",
                        "-cp",
                        libraryClassPath(),
                        Victim.class.getName(),
                        folder.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            while (victim.isAlive() && !moment.getAsBoolean()) {
                Thread.sleep(1);
            }
        } finally {
            // Through the handle, since the process's own method also closes its input, on which it would exit.
            victim.toHandle().destroyForcibly();
        }
        assertThat(victim.waitFor()).as(Files.readString(log)).isEqualTo(KILLED);
        return SavedSweep.isIn(folder) ? SavedSweep.read(folder).finished() : 0;
    }

    private static boolean writingTables(Path folder) {
        return Files.exists(folder.resolve(".runs.csv.part")) || Files.exists(folder.resolve("runs.csv"));
    }

    private static long journalBytes(Path folder) {
        File[] journals = folder.resolve("journal").toFile().listFiles();
        return journals == null
                ? 0
                : Stream.of(journals).mapToLong(File::length).sum();
    }

    private static String libraryClassPath() {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> !OPTIONAL.matcher(new File(entry).getName()).find())
                .collect(joining(File.pathSeparator));
    }
}

package dev.nudge.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.nudge.Simulation;
import dev.nudge.Sweep;
import dev.nudge.store.SmallDisk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FullDiskTest {
    private static final Sweep SWEEP = Sweep.of(
                    Simulation.of(new SingleServer()).set("customers", 20))
            .vary("load", 0.3, 0.6)
            .replications(4);

    @Test
    void whereverTheDiskFillsTheErrorIsClearAndNoFinishedRunIsSpoilt(@TempDir Path unbroken) throws IOException {
        SWEEP.run(unbroken);
        int saved = 0;
        for (int room = 0; ; room += 2 * SmallDisk.BLOCK) {
            try (SmallDisk disk = new SmallDisk()) {
                Path out = disk.path("out");
                disk.leave(room);
                Throwable failure = catchThrowable(() -> SWEEP.run(out));
                if (failure == null) {
                    break;
                }
                assertThat(failure)
                        .isInstanceOf(UncheckedIOException.class)
                        .hasMessageStartingWith("cannot write /out/")
                        .hasMessageContaining("out of disk space");
                assertThat(names(out)).isSubsetOf("sweep.properties", "journal");
                saved = SavedSweep.isIn(out) ? SavedSweep.read(out).finished() : 0;

                disk.free();
                SWEEP.run(out);
                Table.assertSameResults(out, unbroken);
            }
        }
        assertThat(saved).as("the runs kept when only the tables do not fit").isEqualTo(8);
    }

    @Test
    void aFullDiskLeavesEarlierTablesWhole(@TempDir Path unbroken) throws IOException {
        SWEEP.run(unbroken);
        try (SmallDisk disk = new SmallDisk()) {
            Path out = disk.path("out");
            SWEEP.run(out);
            disk.leave(1500);

            assertThat(catchThrowable(() -> SWEEP.replications(20).run(out))).isInstanceOf(UncheckedIOException.class);

            Table.assertSameResults(out, unbroken);
            assertThat(SavedSweep.read(out).finished()).isGreaterThan(8);
        }
    }

    private static List<String> names(Path folder) throws IOException {
        if (!Files.exists(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString()).toList();
        }
    }
}

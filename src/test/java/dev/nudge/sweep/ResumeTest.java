package dev.nudge.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nudge.InputException;
import dev.nudge.Scenario;
import dev.nudge.Simulation;
import dev.nudge.Sweep;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResumeTest {
    private final AtomicInteger builds = new AtomicInteger();
    private volatile Scenario extra = (_, _) -> {};
    private final Simulation counted = Simulation.of((model, parameters) -> {
        builds.incrementAndGet();
        new SingleServer().build(model, parameters);
        extra.build(model, parameters);
    });

    @TempDir
    Path scratch;

    private Path out;
    private Path input;

    @BeforeEach
    void createInput() throws IOException {
        out = scratch.resolve("out");
        input = Files.writeString(scratch.resolve("model.yaml"), "first");
    }

    @Test
    void aFinishedSweepRunsNothingAndRestoresItsTables() throws IOException {
        sweep(counted).run(out);
        String runs = Files.readString(out.resolve("runs.csv"));
        Files.delete(out.resolve("runs.csv"));
        builds.set(0);

        sweep(counted.workers(2)).run(out);

        assertThat(builds).hasValue(0);
        assertThat(out.resolve("runs.csv")).hasContent(runs);
    }

    @Test
    void aSweepMayGrowAndOnlyTheNewRunsAreDone() {
        sweep(counted).run(out);
        Sweep grown =
                Sweep.of(counted).inputs(input).vary("load", 0.1, 0.3, 0.6).replications(4);
        builds.set(0);

        grown.run(out);

        assertThat(builds).hasValue(3 * 4 - 2 * 3);
        grown.run(scratch.resolve("whole"));
        Table.assertSameResults(out, scratch.resolve("whole"));
        assertRefused(sweep(counted), "may only grow");
    }

    @Test
    void anotherSweepIsRefusedWithTheDifference() throws IOException {
        sweep(counted).run(out);
        String runs = Files.readString(out.resolve("runs.csv"));

        assertRefused(sweep(counted.seed(2)), "the seed: 1 there, 2 here");
        assertRefused(sweep(counted.until(5)), "the end time");
        assertRefused(sweep(counted.set("customers", 5)), "customers=5");
        assertRefused(sweep(counted).vary("warmUp", 1), "the varied parameters");
        assertRefused(sweep(counted).replications(2), "3 replications");
        assertRefused(sweep(Simulation.of(new SingleServer())), "the model");
        Files.writeString(input, "second");
        assertRefused(sweep(counted), "model.yaml has changed");
        assertThat(out.resolve("runs.csv")).hasContent(runs);
    }

    @Test
    void aModelWithoutFilesIsFoundToHaveChangedByItsResults() {
        Sweep sweep = Sweep.of(counted).replications(3);
        sweep.run(out);
        sweep.run(out);

        extra = (model, _) -> model.pe("newcomer").handler(pe -> pe.timer(1, 0L), (_, _) -> {});

        assertRefused(sweep, "the model has changed");
    }

    @Test
    void filesThatNudgeDidNotWriteAreLeftAlone() throws IOException {
        Files.writeString(Files.createDirectories(out).resolve("summary.csv"), "mine");

        assertRefused(sweep(counted), "other results (summary.csv)");
        assertThat(out.resolve("summary.csv")).hasContent("mine");
    }

    @Test
    void aFolderInUseIsRefused() {
        AtomicInteger refusals = new AtomicInteger();
        sweep(counted)
                .onProgress(_ -> {
                    assertRefused(sweep(counted), "in use");
                    refusals.incrementAndGet();
                })
                .run(out);

        assertThat(refusals).hasPositiveValue();
    }

    @Test
    void aJournalCutOrDamagedAnywhereLosesOnlyWhatFollows() throws IOException {
        sweep(counted).run(out);
        Path journal;
        try (Stream<Path> files = Files.list(out.resolve("journal"))) {
            journal = files.findFirst().orElseThrow();
        }
        byte[] whole = Files.readAllBytes(journal);
        int kept = 0;
        for (int at = 0; at < whole.length; at += 7) {
            Files.write(journal, Arrays.copyOf(whole, at));
            int afterCut = SavedSweep.read(out).finished();
            assertThat(afterCut).isBetween(kept, kept + 1);
            kept = afterCut;

            byte[] damaged = whole.clone();
            damaged[at] ^= 0x40;
            Files.write(journal, damaged);
            assertThat(SavedSweep.read(out).finished()).isEqualTo(kept);
        }
        assertThat(kept).isEqualTo(5);

        sweep(counted).run(out);
        sweep(counted).run(scratch.resolve("whole"));
        Table.assertSameResults(out, scratch.resolve("whole"));
    }

    @Test
    void anInterruptKeepsTheFinishedRunsAndRecordsNoFailure() {
        Thread caller = Thread.currentThread();
        extra = (model, _) -> {
            // The first build only checks the settings.
            if (builds.get() == 4) {
                caller.interrupt();
                model.pe("endless").handler(pe -> pe.timer(1, 0L), (pe, _) -> pe.timer(1, 0L));
            }
        };

        assertThatThrownBy(() -> sweep(counted).cores(1).run(out)).isInstanceOf(CancellationException.class);

        assertThat(Thread.interrupted()).isTrue();
        assertThat(SavedSweep.read(out).finished()).isEqualTo(2);
        sweep(counted).run(out);
        sweep(counted).run(scratch.resolve("whole"));
        Table.assertSameResults(out, scratch.resolve("whole"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRunThatRanOutOfMemoryIsTriedAgainOnResuming(boolean inAnInitialiser) throws IOException {
        extra = (_, _) -> {
            throw inAnInitialiser
                    ? new NoClassDefFoundError("Could not initialize class Tables")
                    : new OutOfMemoryError("Java heap space");
        };
        sweep(counted).run(out);
        assertThat(Table.read(out.resolve("runs.csv")).column("status")).containsOnly("aborted");

        extra = (_, _) -> {};
        sweep(counted).run(out);
        assertThat(Table.read(out.resolve("runs.csv")).column("status")).containsOnly("ok");
    }

    private Sweep sweep(Simulation simulation) {
        return Sweep.of(simulation).inputs(input).vary("load", 0.3, 0.6).replications(3);
    }

    private void assertRefused(Sweep sweep, String reason) {
        assertThatThrownBy(() -> sweep.run(out))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason);
    }
}

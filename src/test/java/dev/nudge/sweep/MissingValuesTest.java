package dev.nudge.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.nudge.cli.Cli;
import dev.nudge.store.SavedRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Means of nothing and bad values in sweeps, new and saved by the first release. */
class MissingValuesTest {
    private static final Path RELEASED = Path.of("src/test/resources/released/faulty");
    private static final String RARE = RELEASED + "/rare.yaml";

    @TempDir
    Path folder;

    private Path copy(String name) throws IOException {
        try (Stream<Path> files = Files.walk(RELEASED.resolve(name))) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(RELEASED.relativize(file)));
            }
        }
        return folder.resolve(name);
    }

    private static void assertLeavesOutRunsWithoutAScan(Path sweep) throws IOException {
        List<String> means = Table.read(sweep.resolve("runs.csv")).column("stations.scan.meanResponse");
        List<Double> values = means.stream()
                .filter(mean -> !mean.isEmpty())
                .map(Double::valueOf)
                .toList();
        assertThat(values).hasSizeBetween(1, 7).allMatch(mean -> mean >= 2);
        Table summary = Table.read(sweep.resolve("summary.csv"));
        assertThat(summary.column("stations.scan.meanResponse.runs")).containsExactly("" + values.size());
        assertThat(Double.parseDouble(
                        summary.column("stations.scan.meanResponse.mean").getFirst()))
                .isCloseTo(values.stream().mapToDouble(mean -> mean).average().orElseThrow(), within(1e-9));
    }

    @Test
    void aSummaryCountsOnlyTheRunsThatHadAValue() throws IOException {
        assertThat(Cli.succeeds("sweep", RARE, "--replications=8", "--out=" + folder)
                        .out())
                .contains("of 8 runs");
        assertLeavesOutRunsWithoutAScan(folder);
    }

    @Test
    void aValueThatNoRunHadIsAnEmptyCell() throws IOException {
        Cli.succeeds("sweep", RARE, "--vary=stations.triage.next.scan=0,1", "--replications=2", "--out=" + folder);
        Table summary = Table.read(folder.resolve("summary.csv"));
        assertThat(summary.column("stations.scan.meanResponse.mean").getFirst()).isEmpty();
        assertThat(summary.column("stations.scan.meanResponse.runs")).containsExactly("0", "2");
    }

    @Test
    void aBadValueAtAnyPointIsRefusedBeforeAnythingRuns() {
        Path out = folder.resolve("out");
        Cli sweep = Cli.run("sweep", RARE, "--vary=stations.scan.servers=1,2,few", "--out=" + out);
        assertThat(sweep.status()).isEqualTo(2);
        assertThat(sweep.err()).contains("few");
        assertThat(out).doesNotExist();
    }

    @Test
    void savedRunsWithAMeanOfNothingAreFlaggedAndThenDoneAgain() throws IOException {
        Path saved = copy("rare-sweep");
        assertThat(SavedSweep.read(saved).finished()).isEqualTo(8);
        assertThat(SavedSweep.read(saved).suspect()).isBetween(1L, 7L);
        Cli.succeeds("report", saved.toString());
        assertThat(saved.resolve("report.html")).content().contains("may be wrong");

        Cli.succeeds("sweep", RARE, "--replications=8", "--out=" + saved);
        assertLeavesOutRunsWithoutAScan(saved);
        assertThat(SavedSweep.read(saved).missing()).isEmpty();
        assertThat(saved.resolve("report.html")).content().doesNotContain("may be wrong");
    }

    @Test
    void savedRunsWithACoarseTickAreDoneAgainAndASavedBadValueDoesNotStopThat() throws IOException {
        Path saved = copy("coarse-sweep");
        Cli.succeeds("sweep", RELEASED + "/coarse.yaml", "--vary=stations.link.servers=1000,many", "--out=" + saved);
        Table runs = Table.read(saved.resolve("runs.csv"));
        assertThat(runs.column("status")).containsExactly("ok", "failed");
        assertThat(Double.parseDouble(runs.column("stations.link.utilization").getFirst()))
                .isCloseTo(0.47, within(0.001));
    }

    @Test
    void aSavedRunWithAMeanOfNothingOpensWithAWarning() throws IOException {
        Path saved = copy("empty-run");
        assertThat(SavedRun.read(saved).report().metric("scan.response").mean()).isNaN();
        Cli.succeeds("report", saved.toString());
        assertThat(saved.resolve("report.html")).content().contains("may be wrong");
    }
}

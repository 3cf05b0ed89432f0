package dev.nudge.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.nudge.InputException;
import dev.nudge.Link;
import dev.nudge.Pe;
import dev.nudge.Result;
import dev.nudge.Scenario;
import dev.nudge.Simulation;
import dev.nudge.Sweep;
import dev.nudge.sweep.outcome.ConfidenceInterval;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweepTest {
    private static final Simulation QUEUE = Simulation.of(new SingleServer());

    @TempDir
    Path folder;

    @Test
    void runsEveryCombinationWithOneSeedPerReplication() throws IOException {
        Sweep.of(QUEUE)
                .vary("load", 0.3, 0.6)
                .vary("customers", List.of(10, 20))
                .replications(2)
                .run(folder);

        Table runs = Table.read(folder.resolve("runs.csv"));
        assertThat(runs.header()).startsWith("load", "customers", "replication", "seed", "status");
        assertThat(runs.column("load")).containsExactly("0.3", "0.3", "0.3", "0.3", "0.6", "0.6", "0.6", "0.6");
        assertThat(runs.column("metrics.served")).containsExactly("10", "10", "20", "20", "10", "10", "20", "20");
        assertThat(runs.column("seed").stream().distinct()).hasSize(2);
        assertThat(runs.header()).noneMatch(name -> name.matches("(?i).*(seconds|workers|protocol).*"));
        assertThat(Table.read(folder.resolve("timings.csv")).column("seconds")).hasSize(8);
    }

    @Test
    void aRunsSeedRepeatsItAndPercentilesComeFromMergedHistograms() throws IOException {
        Sweep.Point point = Sweep.of(QUEUE).replications(5).run(folder).getFirst();

        Histogram merged = new Histogram(2);
        for (Sweep.Run run : point.runs()) {
            Result alone = QUEUE.seed(run.seed()).run();
            assertThat(run.digest()).isEqualTo(alone.digest());
            assertThat(run.values()).containsAllEntriesOf(alone.outputs());
            merged.add(alone.metric("response").histogram());
        }
        assertThat(point.histogram("response")).isEqualTo(merged);
        Table summary = Table.read(folder.resolve("summary.csv"));
        assertThat(summary.column("metrics.response.count")).containsExactly("1000");
        assertThat(Double.parseDouble(summary.column("metrics.response.p99").getFirst()))
                .isEqualTo(merged.getValueAtPercentile(99) / 1e6);
        assertThat(Double.parseDouble(summary.column("meanResponse.ci95High").getFirst()))
                .isEqualTo(point.estimate("meanResponse").high());
    }

    @Test
    void intervalsFollowTheTablesOfStudentsT() {
        ConfidenceInterval five = ConfidenceInterval.of(List.of(1.0, 2.0, 3.0, 4.0, 5.0));
        assertThat(five.mean()).isEqualTo(3);
        assertThat(five.high()).isCloseTo(3 + 2.776445 * Math.sqrt(2.5 / 5), within(1e-6));
        assertThat(ConfidenceInterval.of(List.of(0.0, 2.0)).low()).isCloseTo(1 - 12.706205, within(1e-6));
        assertThat(ConfidenceInterval.of(List.of(0.1, 0.1, 0.1))).isEqualTo(new ConfidenceInterval(3, 0.1, 0.1, 0.1));
    }

    @Test
    void oneReplicationHasAMeanAndNoInterval() throws IOException {
        assertThat(Sweep.of(QUEUE).run(folder).getFirst().estimate("events").low())
                .isNaN();

        Table summary = Table.read(folder.resolve("summary.csv"));
        assertThat(summary.column("events.mean")).containsExactly("401");
        assertThat(summary.column("events.ci95Low")).containsExactly("");
    }

    @Test
    void theTablesDoNotDependOnCoresOrWorkers() {
        Sweep.of(QUEUE).vary("load", 0.3, 0.8, 7).replications(3).cores(1).run(folder.resolve("one"));
        Sweep.of(QUEUE).vary("load", 0.3, 0.8, 7).replications(3).cores(4).run(folder.resolve("four"));
        Sweep.of(QUEUE.workers(2)).vary("load", 0.3, 0.8, 7).replications(3).run(folder.resolve("within"));

        Table.assertSameResults(folder.resolve("four"), folder.resolve("one"));
        Table.assertSameResults(folder.resolve("within"), folder.resolve("one"));
    }

    @Test
    void aFailedRunIsRecordedAndTheRestGoOn() throws IOException {
        Scenario moody = (model, parameters) -> {
            String mood = parameters.choice("mood", "fine", "throws", "stuck");
            Pe a = model.pe("a");
            Pe b = model.pe("b");
            Link<Long> silent = model.link(b, a, 1);
            b.process(pe -> {});
            a.process(pe -> {
                switch (mood) {
                    case "throws" -> throw new IllegalStateException("out of\nsorts");
                    case "stuck" -> pe.readLong(silent);
                    default -> pe.hold(5);
                }
            });
        };

        List<Sweep.Point> points = Sweep.of(Simulation.of(moody))
                .vary("mood", "absent", "throws", "stuck", "fine")
                .run(folder);

        Table runs = Table.read(folder.resolve("runs.csv"));
        assertThat(runs.column("status")).containsExactly("failed", "failed", "deadlock", "ok");
        assertThat(runs.column("error").get(1)).contains("out of sorts");
        assertThat(runs.column("endTime")).containsExactly("", "", "", "5");
        assertThat(Table.read(folder.resolve("summary.csv")).column("failed")).containsExactly("1", "1", "1", "0");
        assertThatThrownBy(() -> points.get(1).estimate("events")).hasMessageContaining("every run there failed");
    }

    @Test
    void nestedOutputsBecomeColumnsThatClashWithNothing() throws IOException {
        Scenario nested = (model, parameters) -> {
            long runs = parameters.integer("runs", 1);
            model.pe("idle").process(pe -> {});
            model.output("station", _ -> Map.of("queue", List.of(runs, 2.5)));
            model.output("seed", _ -> "text");
            model.output("events", _ -> true);
            model.output("many", _ -> LongStream.range(0, 5000).toArray());
        };

        Sweep.of(Simulation.of(nested)).vary("runs", 7).run(folder);

        Table runs = Table.read(folder.resolve("runs.csv"));
        assertThat(runs.column("station.queue[0]")).containsExactly("7");
        assertThat(runs.column("outputs.seed")).containsExactly("text");
        assertThat(runs.column("many.max")).containsExactly("4999");
        Table summary = Table.read(folder.resolve("summary.csv"));
        assertThat(summary.column("parameters.runs")).containsExactly("7");
        assertThat(summary.column("outputs.events.mean")).containsExactly("1");
    }

    @Test
    void aMistakeInEveryRunIsRefusedAtOnceAndLeavesNothing() {
        Path out = folder.resolve("out");
        assertThatThrownBy(() -> Sweep.of(QUEUE).vary("laod", 0.1, 0.2).run(out))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("did you mean \"load\"");
        assertThat(out).doesNotExist();

        Sweep sweep = Sweep.of(QUEUE.set("customers", 5)).vary("load", 0.1);
        assertThatThrownBy(() -> sweep.vary("customers", 6).run()).hasMessageContaining("both set and varied");
        assertThatThrownBy(() -> sweep.vary("load", 0.2)).hasMessageContaining("varied twice");
        assertThatThrownBy(() -> sweep.vary("warmUp", 1, 1)).hasMessageContaining("\"1\" twice");
        assertThatThrownBy(() -> sweep.vary("warmUp")).hasMessageContaining("no values");
        assertThatThrownBy(() -> sweep.replications(0)).hasMessageContaining("at least 1");
        assertThatThrownBy(() -> sweep.replications(Integer.MAX_VALUE)).hasMessageContaining("at most");
        assertThatThrownBy(() -> sweep.cores(0)).isInstanceOf(InputException.class);
    }
}

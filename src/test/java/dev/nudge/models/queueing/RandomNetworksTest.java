package dev.nudge.models.queueing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Protocol;
import dev.nudge.Result;
import dev.nudge.Simulation;
import dev.nudge.proof.Answer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Random mixtures of every feature, with whole times so that many events tie. */
@Tag("slow")
class RandomNetworksTest {
    private static final int STATIONS = 6;

    @TempDir
    Path folder;

    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void everyCustomerIsAccountedForAndWorkersChangeNothing() throws IOException {
        Files.writeString(
                folder.resolve("log.csv"),
                IntStream.range(0, 30).mapToObj(i -> i * i / 20 + "\n").collect(Collectors.joining()));
        for (int trial = 0; trial < 300; trial++) {
            String yaml = network();
            QueueingNetwork network = Networks.load(folder, yaml);
            Result result = Simulation.of(network).protocol(Protocol.SEQUENTIAL).run();
            // Routes only lead onwards, so the network drains.
            assertThat(result.metric("completed").total()
                            + result.metric("failed").total())
                    .as(yaml)
                    .isEqualTo(90);
            result.metrics().forEach((name, metric) -> {
                if (name.matches(".*\\.(present|busy|blocked)")) {
                    assertThat(metric.total()).as(yaml + name).isZero();
                }
            });
            assertThat(Answer.of(
                            Simulation.of(network).workers(2).partitionPerPe().run()))
                    .as(yaml)
                    .isEqualTo(Answer.of(result));
        }
    }

    private String network() {
        return """
                until: 6000
                classes: {x: {priority: 1}, y: {priority: 2}}
                arrivals: {s0: [{trace: log.csv, class: x}, {trace: log.csv, class: y, batch: 2, speed: 2}]}
                stations:
                """ + IntStream.range(0, STATIONS).mapToObj(this::station).collect(Collectors.joining());
    }

    private String station(int index) {
        List<String> keys = new ArrayList<>(List.of(
                "service: " + oneOf("{constant: 1}", "{constant: 2}", "{exponential: 1}", "{constant: 0}"),
                "servers: " + oneOf("1", "2", "infinite", "{0: 3, 40: 0, 45: 1, repeat: 70}"),
                oneOf("", "capacity: 2", "capacity: 3, whenFull: block", "capacity: 1, whenFull: block"),
                oneOf(
                        "",
                        "discipline: lifo",
                        "discipline: priority, batch: 2",
                        "discipline: preemptive",
                        "discipline: sharing",
                        "batch: {max: 3, wait: 2}"),
                oneOf("", "", "patience: 3", "becomes: {x: 0.5}"),
                oneOf(
                        "",
                        "whenShiftEnds: interrupt",
                        "breakdown: {after: 30, repair: 4}",
                        "breakdown: {after: 25, repair: 9, servers: 1}"),
                oneOf("", "delay: 1")));
        if (index < STATIONS - 2) {
            int first = random.nextInt(index + 1, STATIONS - 1);
            keys.add("next: [s" + first + ", s" + random.nextInt(first + 1, STATIONS) + "]");
            keys.add(oneOf(
                    "", "routing: round-robin", "routing: shortest-queue", "routing: two-choices", "routing: fork"));
            keys.add(oneOf(
                    "",
                    "",
                    "",
                    "timeout: 4, retry: 1",
                    "hedge: 2, cancel: true",
                    "timeout: 3, cancel: true, join: s" + (STATIONS - 1)));
        }
        keys.removeIf(String::isEmpty);
        return "  s" + index + ": {" + String.join(", ", keys) + "}\n";
    }

    private String oneOf(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}

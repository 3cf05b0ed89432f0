package dev.nudge.models.goal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Result;
import dev.nudge.Simulation;
import dev.nudge.SimulationException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * A random schedule has one result or one error, whatever the thresholds and in either form. The property
 * {@code goal.seeds} tries more of them.
 */
@Tag("slow")
class ThresholdsTest {
    private static final List<String> LABELS = List.of("l", "step_", "rather_", "a_very_long_", "é");
    private static final List<String> LINE_ENDS = List.of("\n", "\r\n", "\r", " \n\t", " // }\n", " /* }\n */\n");
    private static final List<Long> TAGS = List.of(0L, 1L, 3_000_000_000L, 1L << 32, (1L << 32) + 1);
    private static final int TAGS_OF_32_BITS = 3;

    @Test
    @Timeout(3600)
    void thresholdsAndFormChangeNothing(@TempDir Path folder) throws IOException {
        int seeds = Integer.getInteger("goal.seeds", 300);
        int finished = 0;
        for (int seed = 0; seed < seeds; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            boolean narrowTags = random.nextBoolean();
            String text = schedule(random, narrowTags ? TAGS_OF_32_BITS : TAGS.size());
            GoalSchedule schedule = GoalSchedule.load(Files.writeString(folder.resolve("s.goal"), text, UTF_8));
            Outcome expected = sameAtAllThresholds(schedule, seed);
            finished += expected.times().isEmpty() ? 0 : 1;
            if (narrowTags) {
                GoalSchedule binary = GoalSchedule.load(Files.write(folder.resolve("s.bin"), BinaryForm.of(text)));
                assertThat(sameAtAllThresholds(binary, seed).times())
                        .as("seed " + seed)
                        .isEqualTo(expected.times());
            }
        }
        assertThat(finished).isBetween(seeds / 3, seeds - 1);
    }

    /** The digest and outputs, or nothing if the run failed, and its warnings or error, which name labels and lines. */
    private record Outcome(String times, String messages) {}

    private static Outcome sameAtAllThresholds(GoalSchedule schedule, int seed) {
        Outcome expected = outcome(schedule, seed);
        for (int draw = 0; draw < 3; draw++) {
            assertThat(outcome(schedule.withSmallThresholds(3L * seed + draw), seed))
                    .as("seed " + seed + ", draw " + draw)
                    .isEqualTo(expected);
        }
        return expected;
    }

    private static Outcome outcome(GoalSchedule schedule, int seed) {
        try {
            Result result = Simulation.of(schedule)
                    .set("S", seed % 4 == 0 ? 60 : 100)
                    .set("G", seed % 3 == 0 ? "0.7" : "6")
                    .workers(1)
                    .run();
            return new Outcome(result.digest() + " " + result.outputs(), String.join("\n", result.warnings()));
        } catch (SimulationException failure) {
            return new Outcome("", failure.getMessage());
        }
    }

    /** Most ranks follow one plan, and so can share a graph. Tags repeat, so the order of matching shows in the times. */
    private static String schedule(SplittableRandom random, int tags) {
        int ranks = random.nextInt(1, 9);
        int steps = random.nextInt(1, 25);
        long messages = random.nextLong();
        long layout = random.nextLong();
        StringBuilder text = new StringBuilder("num_ranks " + ranks + "\n");
        for (int rank = 0; rank < ranks; rank++) {
            SplittableRandom shared = new SplittableRandom(messages);
            SplittableRandom own = new SplittableRandom(random.nextInt(4) == 0 ? random.nextLong() : layout);
            String label = LABELS.get(own.nextInt(LABELS.size()));
            int cpus = shared.nextInt(1, 4);
            int rarityOfAnyTag = shared.nextInt(2, 40);
            Supplier<String> end = () -> LINE_ENDS.get(own.nextInt(8) == 0 ? own.nextInt(LINE_ENDS.size()) : 0);
            text.append("rank ").append(rank).append(" {\n");
            for (int step = 0, number = 0; step < steps; step++) {
                int distance = shared.nextInt(ranks);
                long tag = TAGS.get(shared.nextInt(tags));
                int source = own.nextInt(30) == 0 ? -1 : (rank + ranks - distance) % ranks;
                for (String operation : List.of(
                        "calc " + random.nextInt(9000),
                        "send " + shared.nextInt(64) + "b to " + (rank + distance) % ranks + " tag " + tag + " nic "
                                + own.nextInt(2),
                        "recv 1b from " + source + " tag " + (own.nextInt(rarityOfAnyTag) == 0 ? -1 : tag))) {
                    text.append(label + number + ": " + operation + " cpu " + own.nextInt(cpus) + end.get());
                    for (int edges = number == 0 ? 0 : own.nextInt(3); edges > 0; edges--) {
                        String verb = own.nextInt(4) == 0 ? " irequires " : " requires ";
                        text.append(label + number + verb + label + own.nextInt(number) + end.get());
                    }
                    number++;
                }
            }
            text.append(own.nextInt(10) == 0 ? label + "0: calc 1\n" : "").append("}\n");
        }
        return text.toString();
    }
}

package dev.nudge.models.goal;

import dev.nudge.Simulation;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** A schedule that always finishes, on a machine so coarse that many items tie. */
final class RandomSchedule {
    private final long seed;
    private final SplittableRandom random;
    private final List<StringBuilder> blocks = new ArrayList<>();
    private final int[] operations;

    RandomSchedule(long seed) {
        this.seed = seed;
        random = new SplittableRandom(seed);
        operations = new int[random.nextInt(1, 7)];
        while (blocks.size() < operations.length) {
            blocks.add(new StringBuilder());
        }
        for (int left = random.nextInt(20, 120); left > 0; left--) {
            int from = random.nextInt(operations.length);
            int to = random.nextInt(operations.length);
            if (random.nextInt(3) == 0) {
                add(from, "calc " + random.nextInt(random.nextBoolean() ? 4 : 40));
            } else {
                String size = random.nextInt(4) + "b ";
                add(from, "send " + size + "to " + to + " tag " + left + " nic " + random.nextInt(2));
                add(to, "recv " + size + "from " + (random.nextBoolean() ? from : -1) + " tag " + left);
            }
        }
    }

    /** With one more rank, which has one statement. */
    String text(String statement) {
        StringBuilder text = new StringBuilder("num_ranks " + (blocks.size() + 1) + "\n");
        for (int rank = 0; rank < blocks.size(); rank++) {
            text.append("rank %d {\n%s}\n".formatted(rank, blocks.get(rank)));
        }
        return text + "rank " + blocks.size() + " {\n" + statement + "\n}\n";
    }

    Simulation timed(GoalSchedule schedule) {
        SplittableRandom machine = new SplittableRandom(~seed);
        return Simulation.of(schedule)
                .set("L", machine.nextInt(8))
                .set("o", machine.nextInt(4))
                .set("g", machine.nextInt(4))
                .set("G", machine.nextInt(3))
                .set("O", machine.nextInt(2));
    }

    /** An operation waits only for earlier ones, so nothing can wait for ever. */
    private void add(int rank, String operation) {
        int number = operations[rank]++;
        blocks.get(rank).append("l%d: %s\n".formatted(number, operation));
        for (int edges = number == 0 ? 0 : random.nextInt(4); edges > 0; edges--) {
            int required = random.nextInt(Math.max(0, number - 4), number);
            blocks.get(rank)
                    .append("l%d %s l%d\n"
                            .formatted(number, random.nextInt(4) == 0 ? "irequires" : "requires", required));
        }
    }
}

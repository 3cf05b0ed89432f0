package dev.nudge.perf;

import dev.nudge.perf.Scoreboard.Rival;
import java.nio.file.Path;
import java.util.List;

/** The search for bugs: how many messages a second the Raft example simulates, checks included, and how that scales. */
final class Explorations {
    private Explorations() {}

    static void compare(Scoreboard board, Path root, Rival yardstick) {
        Rival oneCore = new Rival("1 core", raft(root, 1), 1.8, true);
        board.compare("explore", raft(root, 2), List.of(yardstick, oneCore), "M messages/s", Explorations::millions);
    }

    private static List<String> raft(Path root, int cores) {
        return List.of(
                root + "/nudge",
                "explore",
                root + "/examples/faults/Raft.java",
                "--runs=60000",
                "--json",
                "--cores=" + cores);
    }

    private static double millions(Trial trial) {
        if (!trial.output().contains("\"messages\"")) {
            return trial.rate() / 1e6;
        }
        return Double.parseDouble(trial.find("\"messages\": (\\d+)"))
                / Double.parseDouble(trial.find("\"wallSeconds\": ([\\d.E-]+)"))
                / 1e6;
    }
}

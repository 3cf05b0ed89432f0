package dev.nudge.perf;

import dev.nudge.models.fabric.traffic.Patterns;
import dev.nudge.perf.Scoreboard.Rival;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Permutations on a packet-level fabric: whole processes, beside htsim if there is one, and their memory. */
final class Fabrics {
    private Fabrics() {}

    /** {@code nudge} makes the command that runs a model with some arguments. */
    static void compare(Scoreboard board, Function<String, List<String>> nudge, @Nullable Path htsim, Path folder)
            throws IOException {
        Path matrix = permutation(folder, 1024, 8_000_000);
        List<Rival> rivals =
                new ArrayList<>(List.of(new Rival("1 worker", nudge.apply(matrix + " --workers 1"), 1.6, true)));
        if (htsim != null) {
            // It writes its logs to the working directory.
            String script = "cd \"$1\" && exec \"$2\" -tm \"$3\" -sender_cc_only -end 2000";
            rivals.add(new Rival(
                    "htsim",
                    List.of(
                            "sh",
                            "-c",
                            script,
                            "sh",
                            folder.toString(),
                            htsim.toAbsolutePath().toString(),
                            matrix.toString()),
                    20));
        }
        board.compare("fabric, 1,024 hosts", nudge.apply(matrix + " --workers 2"), rivals, "s", Trial::seconds);
        board.compare(
                "fabric, 1,024 hosts and 20 MB each",
                nudge.apply(permutation(folder, 1024, 20_000_000).toString()),
                List.of(new Rival(
                        "2 MB each",
                        nudge.apply(permutation(folder, 1024, 2_000_000).toString()),
                        0.9)),
                "peak MB",
                Trial::megabytes);
        List<Trial> large = board.compare(
                "fabric, 8,192 hosts",
                nudge.apply(permutation(folder, 8192, 2_000_000).toString()),
                List.of(),
                "s",
                Trial::seconds);
        board.limit("peak MB", large, Trial::megabytes, 2048);
    }

    private static Path permutation(Path folder, int hosts, long bytes) throws IOException {
        int[] order = Patterns.shuffled(hosts, 1);
        List<String> lines = new ArrayList<>(List.of("Nodes " + hosts, "Connections " + hosts));
        for (int i = 0; i < hosts; i++) {
            lines.add(order[i] + "->" + order[(i + 1) % hosts] + " id " + (i + 1) + " start 0 size " + bytes);
        }
        return Files.write(folder.toAbsolutePath().resolve("permutation-" + hosts + "-" + bytes + ".cm"), lines);
    }
}

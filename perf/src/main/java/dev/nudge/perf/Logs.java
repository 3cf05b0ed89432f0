package dev.nudge.perf;

import dev.nudge.perf.Scoreboard.Rival;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;

/** Replays a long log whose rows give a class and a service time, and are a little out of order, as a server writes them. */
final class Logs {
    private static final int ROWS = 10_000_000;

    private Logs() {}

    /** Time is linear if ten times the rows take no more than ten times as long. */
    static void compare(Scoreboard board, Function<String, List<String>> nudge, Path out) throws IOException {
        List<Trial> trials = board.compare(
                "log",
                nudge.apply(network(out, ROWS).toString()),
                List.of(new Rival(
                        "a tenth as long", nudge.apply(network(out, ROWS / 10).toString()), 0.1)),
                "s",
                Trial::seconds);
        board.limit("peak MB", trials, Trial::megabytes, 500);
    }

    private static Path network(Path out, int rows) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        Path log = out.resolve("log-" + rows + ".csv");
        try (Writer text = Files.newBufferedWriter(log)) {
            text.write("time,request,status,latency_ms\n");
            Instant ended = Instant.parse("2025-01-01T00:00:00Z");
            for (int row = 0; row < rows; row++) {
                ended = ended.plusNanos(1000 * Math.round(5000 * random.nextExponential()));
                long micros = Math.round(30_000 * random.nextExponential());
                text.write(ended.minusNanos(1000 * micros) + (random.nextInt(4) == 0 ? ",POST" : ",GET") + " /items/"
                        + random.nextInt(100_000) + ",200," + micros / 1000.0 + "\n");
            }
        }
        return Files.writeString(out.resolve("log-" + rows + ".yaml"), """
                unit: ms
                until: 1e9
                classes: {read: , write: }
                arrivals:
                  web:
                    trace: %s
                    service: latency_ms
                    class: {column: request, values: {GET *: read, POST *: write}}
                stations:
                  web: {servers: 8}
                """.formatted(log.getFileName()));
    }
}

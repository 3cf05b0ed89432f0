package dev.nudge.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nudge.engine.platform.Affinity;
import dev.nudge.engine.platform.CpuUsage;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The run from which the launcher makes the JDK's start-up cache: a little of everything that starts often. */
public final class Training {
    private static final int RANKS = 1000;
    private static final int STEPS = 100;

    private Training() {}

    public static void main(String[] args) throws IOException {
        PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream(), false, UTF_8);
        Terminal terminal = new Terminal(nowhere, nowhere, false);
        Path schedule = Files.createTempFile("nudge", ".goal");
        Path network = Files.createTempFile("nudge", ".yaml");
        try {
            Files.writeString(schedule, schedule());
            Files.writeString(
                    network, "until: 100\narrivals: {a: {exponential: 2}}\nstations: {a: {service: {constant: 1}}}\n");
            for (String model : List.of("matmul", "jacobi", "ring", "phold", schedule.toString(), network.toString())) {
                Main.execute(terminal, "run", model, "--until=2e4");
                Main.execute(terminal, "run", model, "--until=2e4", "--workers=2", "--json");
            }
            Main.execute(terminal, "run", "phold", "--until=1e9");
            Main.execute(terminal, "run", schedule.toString(), "--workers=2");
            Affinity.claim(1, CpuUsage.now().busySince(CpuUsage.now())).close();
        } finally {
            Files.delete(schedule);
            Files.delete(network);
        }
    }

    /** Ranks in a ring that compute and exchange, long enough to be read in pieces. */
    private static String schedule() {
        StringBuilder text = new StringBuilder("num_ranks " + RANKS + "\n");
        for (int rank = 0; rank < RANKS; rank++) {
            text.append("\nrank " + rank + " {\n");
            for (int step = 0; step < STEPS; step++) {
                text.append("c" + step + ": calc " + (rank * 31 + step * 17) % 40 * 1000 + "\n");
                for (int peer : new int[] {(rank + 1) % RANKS, (rank + RANKS - 1) % RANKS}) {
                    String label = step + "_" + peer;
                    text.append("s" + label + ": send 256b to " + peer + " tag " + step + "\n");
                    text.append("r" + label + ": recv 256b from " + peer + " tag " + step + "\n");
                    text.append("s" + label + " requires c" + step + "\nr" + label + " requires c" + step + "\n");
                    text.append(step == 0 ? "" : "c" + step + " requires r" + (step - 1) + "_" + peer + "\n");
                }
            }
            text.append("}\n");
        }
        return text.toString();
    }
}

package dev.nudge.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nudge.platform.Affinity;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The run from which the launcher makes the JDK's start-up cache: a little of everything that starts often. */
public final class Training {
    private Training() {}

    public static void main(String[] args) throws IOException {
        PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream(), false, UTF_8);
        Terminal terminal = new Terminal(nowhere, nowhere, false);
        Path schedule = Files.createTempFile("nudge", ".goal");
        Path network = Files.createTempFile("nudge", ".yaml");
        try {
            Files.writeString(
                    schedule,
                    "num_ranks 2\nrank 0 {\na: calc 1\nb: send 8b to 1\nb requires a\n}\nrank 1 {\nrecv 8b from 0\n}\n");
            Files.writeString(
                    network, "until: 100\narrivals: {a: {exponential: 2}}\nstations: {a: {service: {constant: 1}}}\n");
            for (String model : List.of("matmul", "jacobi", "ring", "phold", schedule.toString(), network.toString())) {
                Main.execute(terminal, "run", model, "--until=2e4");
                Main.execute(terminal, "run", model, "--until=2e4", "--workers=2", "--json");
            }
            Main.execute(terminal, "run", "phold", "--until=1e9");
            Affinity.claim(1).close();
        } finally {
            Files.delete(schedule);
            Files.delete(network);
        }
    }
}

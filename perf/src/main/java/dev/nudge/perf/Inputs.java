package dev.nudge.perf;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.StringJoiner;

/** Writes the benchmarks' input files. */
final class Inputs {
    private Inputs() {}

    /** A halo exchange on a 64 x 64 torus, for 100 steps of uneven length: 205 MB of GOAL. */
    static Path stencil(Path file) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(file))) {
            out.println("num_ranks 4096");
            for (int rank = 0; rank < 4096; rank++) {
                out.println("\nrank " + rank + " {");
                for (int step = 0; step < 100; step++) {
                    out.println("c" + step + ": calc " + random.nextInt(20_000, 60_000));
                    for (int side = 0; step > 0 && side < 4; side++) {
                        out.println("c" + step + " requires r" + (step - 1) + "_" + side);
                    }
                    for (int side = 0; side < 4; side++) {
                        String label = step + "_" + side;
                        String peer = neighbour(rank, side, 64) + " tag " + step;
                        out.println("s" + label + ": send 512b to " + peer + "\ns" + label + " requires c" + step);
                        out.println("r" + label + ": recv 512b from " + peer + "\nr" + label + " requires c" + step);
                    }
                }
                out.println("}");
            }
        }
        return file;
    }

    /** A closed network of 32 x 32 stations with travel delays. */
    static Path torus(Path file) throws IOException {
        StringJoiner customers = new StringJoiner(", ", "until: 25000\ncustomers: {", "}\nstations:\n");
        StringBuilder stations = new StringBuilder();
        for (int station = 0; station < 1024; station++) {
            customers.add("s" + station + ": 4");
            StringJoiner next =
                    new StringJoiner(", ", "  s" + station + ": {service: {exponential: 1}, delay: 1, next: {", "}}\n");
            for (int side = 0; side < 4; side++) {
                next.add("s" + neighbour(station, side, 32) + ": 0.25");
            }
            stations.append(next);
        }
        return Files.writeString(file, customers.toString() + stations);
    }

    private static int neighbour(int index, int side, int width) {
        int step = side % 2 == 0 ? 1 : width - 1;
        return side < 2 ? index / width * width + (index + step) % width : (index + step * width) % (width * width);
    }
}

package dev.nudge.perf;

import dev.nudge.Group;
import dev.nudge.engine.plan.Layout;
import dev.nudge.engine.plan.Partitioner;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.ModelSpec;
import dev.nudge.engine.spec.Wiring;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Compares the partitioner's cuts with those of METIS's {@code gpmetis}, which is allowed the same imbalance, and times
 * the cut of a million PEs. Without {@code gpmetis} on the path it prints only the partitioner's figures.
 *
 * <p>Arguments: the number of parts (64), then any files to cut in place of the generated graphs. A file has a heading line, then a line
 * "vertex vertex latency" for each edge.
 */
public final class Cuts {
    private static final double TARGET = 1.25;
    private static final int USUAL_PARTS = 64;
    private static final Pattern EDGE_CUT = Pattern.compile("Edgecut: (\\d+)");

    private record Edge(int from, int to, long latency) {}

    private record Topology(String name, int vertices, List<Edge> edges) {
        Topology(String name, int vertices) {
            this(name, vertices, new ArrayList<>());
        }

        void join(int from, int to) {
            edges.add(new Edge(from, to, 1000));
        }

        Wiring wiring() {
            ModelSpec model = new ModelSpec();
            Group group = model.group("pe", vertices);
            group.handler((pe, message) -> {});
            for (Edge edge : edges) {
                model.link(group.get(edge.from()), group.get(edge.to()), edge.latency());
                model.link(group.get(edge.to()), group.get(edge.from()), edge.latency());
            }
            return model.seal();
        }
    }

    private Cuts() {}

    public static void main(String[] args) throws IOException {
        List<Topology> topologies = args.length > 1 ? new ArrayList<>() : generated();
        for (int arg = 1; arg < args.length; arg++) {
            topologies.add(read(Path.of(args[arg])));
        }
        System.exit(compare(topologies, args.length == 0 ? USUAL_PARTS : Integer.parseInt(args[0])) ? 0 : 1);
    }

    /** Returns whether every generated graph's cut into 64 parts met its target. */
    static boolean compareGenerated() throws IOException {
        return compare(generated(), USUAL_PARTS);
    }

    private static boolean compare(List<Topology> topologies, int parts) throws IOException {
        System.out.println("edges cut into " + parts + " parts");
        boolean allMet = true;
        for (Topology topology : topologies) {
            allMet &= compare(topology, parts);
        }
        return allMet;
    }

    private static List<Topology> generated() {
        return List.of(
                tree(65_535),
                grid("torus", 256, 2, true),
                grid("mesh", 32, 3, false),
                grid("hypercube", 2, 14, false),
                fatTree(16),
                shuffled(grid("torus", 256, 2, true)),
                shuffled(grid("mesh", 32, 3, false)),
                shuffled(tree(65_535)),
                grid("large torus", 1024, 2, true));
    }

    private static boolean compare(Topology topology, int parts) throws IOException {
        Wiring wiring = topology.wiring();
        float[] load = new float[topology.vertices()];
        Arrays.fill(load, 1);
        long began = System.nanoTime();
        Layout layout = Partitioner.cut(wiring, load, parts, parts, Settings.DEFAULTS);
        long millis = (System.nanoTime() - began) / 1_000_000;
        long cut = topology.edges().stream()
                .filter(edge -> layout.partitionOf(edge.from()) != layout.partitionOf(edge.to()))
                .count();
        double imbalance =
                IntStream.range(0, parts).map(layout::sizeOf).max().orElseThrow() * (double) parts / load.length;
        System.out.printf(
                Locale.ROOT,
                "  %-18s %7d  imbalance %.3f  lookahead %6d  %5d ms",
                topology.name(),
                cut,
                imbalance,
                layout.lookahead(),
                millis);
        long yardstick = metis(topology, parts, imbalance);
        boolean met = yardstick < 0 || cut <= TARGET * yardstick;
        if (yardstick >= 0) {
            System.out.printf(
                    Locale.ROOT,
                    "  METIS %7d  %.2f x  target %.2f %s",
                    yardstick,
                    (double) cut / yardstick,
                    TARGET,
                    met ? "met" : "MISSED");
        }
        System.out.println();
        return met;
    }

    /** METIS's cut, with its own default imbalance of 3% if that is more, or -1 if it is not installed. */
    private static long metis(Topology topology, int parts, double imbalance) throws IOException {
        Path file = Files.createTempFile("nudge", ".graph");
        try {
            Files.write(file, metisFormat(topology));
            long thousandths = Math.max(30, (long) Math.ceil(1000 * (imbalance - 1)));
            java.lang.Process process;
            try {
                process = new ProcessBuilder(
                                "gpmetis", "-nooutput", "-ufactor=" + thousandths, file.toString(), "" + parts)
                        .redirectErrorStream(true)
                        .start();
            } catch (IOException notInstalled) {
                return -1;
            }
            String output = process.inputReader().readAllAsString();
            Matcher matcher = EDGE_CUT.matcher(output);
            if (!matcher.find()) {
                throw new IOException("gpmetis gave no cut for " + topology.name() + ":\n" + output);
            }
            return Long.parseLong(matcher.group(1));
        } finally {
            Files.delete(file);
        }
    }

    private static List<StringBuilder> metisFormat(Topology topology) {
        List<StringBuilder> lines = new ArrayList<>();
        lines.add(new StringBuilder(topology.vertices() + " " + topology.edges().size()));
        IntStream.range(0, topology.vertices()).forEach(_ -> lines.add(new StringBuilder()));
        for (Edge edge : topology.edges()) {
            lines.get(edge.from() + 1).append(' ').append(edge.to() + 1);
            lines.get(edge.to() + 1).append(' ').append(edge.from() + 1);
        }
        return lines;
    }

    private static Topology tree(int vertices) {
        Topology tree = new Topology("binary tree", vertices);
        IntStream.range(1, vertices).forEach(child -> tree.join((child - 1) / 2, child));
        return tree;
    }

    private static Topology grid(String name, int side, int dimensions, boolean wraps) {
        Topology grid = new Topology(name, Math.powExact(side, dimensions));
        for (int vertex = 0; vertex < grid.vertices(); vertex++) {
            for (int stride = 1; stride < grid.vertices(); stride *= side) {
                if (vertex / stride % side < side - 1) {
                    grid.join(vertex, vertex + stride);
                } else if (wraps) {
                    grid.join(vertex, vertex - (side - 1) * stride);
                }
            }
        }
        return grid;
    }

    /** Hosts, then edge, aggregation and core switches, of so many ports each. */
    private static Topology fatTree(int ports) {
        int half = ports / 2;
        int switches = ports * half;
        int hosts = switches * half;
        Topology tree = new Topology("fat tree", hosts + 2 * switches + half * half);
        for (int nth = 0; nth < switches; nth++) {
            for (int port = 0; port < half; port++) {
                tree.join(nth * half + port, hosts + nth);
                tree.join(hosts + nth, hosts + switches + nth / half * half + port);
                tree.join(hosts + switches + nth, hosts + 2 * switches + nth % half * half + port);
            }
        }
        return tree;
    }

    /** The same graph declared in a random order, which gives the partitioner no hint. */
    private static Topology shuffled(Topology original) {
        List<Integer> ids =
                new ArrayList<>(IntStream.range(0, original.vertices()).boxed().toList());
        Collections.shuffle(ids, new SplittableRandom(1));
        Topology shuffled = new Topology(original.name() + ", mixed", original.vertices());
        original.edges().forEach(edge -> shuffled.join(ids.get(edge.from()), ids.get(edge.to())));
        return shuffled;
    }

    private static Topology read(Path file) throws IOException {
        List<Edge> edges = Files.readAllLines(file).stream()
                .skip(1)
                .filter(line -> !line.isBlank())
                .map(line -> line.strip().split("\\s+", -1))
                .map(words ->
                        new Edge(Integer.parseInt(words[0]), Integer.parseInt(words[1]), Long.parseLong(words[2])))
                .toList();
        int highest = edges.stream()
                .mapToInt(edge -> Math.max(edge.from(), edge.to()))
                .max()
                .orElseThrow();
        return new Topology(String.valueOf(file.getFileName()), highest + 1, edges);
    }
}

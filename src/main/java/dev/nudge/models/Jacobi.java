package dev.nudge.models;

import dev.nudge.Group;
import dev.nudge.Link;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.ProcessContext;
import dev.nudge.Scenario;
import dev.nudge.Topology;
import java.util.Arrays;
import java.util.List;

/**
 * Laplace's equation on a square whose north edge is held at 1 and the others at 0. Each round is some iterations on a
 * mesh, a block of points to a PE, and then a tree that finds the largest change in the last of them.
 */
public final class Jacobi implements Scenario {
    @Override
    public void build(Model model, Parameters parameters) {
        new Solver(model, parameters).compute();
    }

    private static final class Solver {
        private static final long POINT_COST = 5;

        private final Model model;
        private final int side;
        private final int block;
        private final int iterations;
        private final int rounds;
        private final double tolerance;
        private final boolean multi;
        private final Group cells;

        /** By PE. The root's change ends each round as the largest of all. */
        private final JacobiBlock[] blocks;

        private final double[] change;
        private int round;

        Solver(Model model, Parameters parameters) {
            this.model = model;
            side = parameters.integer("side", 8, 1, 1024);
            block = parameters.integer("block", 4, 1, 16_384 / side);
            iterations = parameters.integer("iterations", 10, 1, Integer.MAX_VALUE);
            rounds = parameters.integer("rounds", 1, 1, Integer.MAX_VALUE);
            tolerance = parameters.number("tolerance", 1e-6, 0, Double.MAX_VALUE);
            multi = Inputs.multi(parameters);
            cells = model.group("cell", side * side);
            blocks = new JacobiBlock[cells.size()];
            Arrays.setAll(blocks, index -> new JacobiBlock(block, index < side));
            change = new double[cells.size()];
            model.output("maxChange", result -> change[0]);
            model.output(
                    "mean",
                    result ->
                            Arrays.stream(blocks).mapToDouble(JacobiBlock::mean).sum() / blocks.length);
            model.output("rounds", result -> round);
        }

        void compute() {
            round++;
            model.phase("compute");
            Topology<Double> mesh = Topology.mesh(model, cells, side, Inputs.LATENCY);
            cells.process(pe -> iterate(pe, pe.index(), mesh));
            model.then(this::aggregate);
        }

        private void iterate(ProcessContext pe, int self, Topology<Double> mesh) {
            List<String> ports = mesh.ports(self);
            Inputs inputs =
                    new Inputs(ports.stream().map(port -> mesh.in(self, port)).toList(), block, multi);
            double[][] borders = new double[ports.size()][block];
            for (int iteration = 0; iteration < iterations; iteration++) {
                for (String port : ports) {
                    Link<Double> out = mesh.out(self, port);
                    for (double value : blocks[self].edge(port)) {
                        pe.send(out, value);
                    }
                }
                inputs.readInto(pe, borders);
                for (int i = 0; i < borders.length; i++) {
                    blocks[self].setBorder(ports.get(i), borders[i]);
                }
                change[self] = blocks[self].relax();
                pe.hold(POINT_COST * block * block);
            }
        }

        /** The tree is Poker's: binary over all PEs but the last, which is one more child of the root. */
        private void aggregate() {
            model.phase("aggregate");
            int last = cells.size() - 1;
            Topology<Double> tree =
                    Topology.tree(model, cells, index -> index == last ? 0 : (index - 1) / 2, Inputs.LATENCY);
            cells.process(pe -> {
                int self = pe.index();
                List<Link<Double>> children = tree.ports(self).stream()
                        .filter(port -> !port.equals("parent"))
                        .map(port -> tree.in(self, port))
                        .toList();
                double[][] reported = new double[children.size()][1];
                new Inputs(children, 1, multi).readInto(pe, reported);
                for (double[] child : reported) {
                    change[self] = Math.max(change[self], child[0]);
                }
                if (self > 0) {
                    pe.send(tree.out(self, "parent"), change[self]);
                }
            });
            model.then(() -> {
                if (round < rounds && change[0] >= tolerance) {
                    compute();
                }
            });
        }
    }
}

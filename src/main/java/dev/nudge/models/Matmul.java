package dev.nudge.models;

import dev.nudge.Group;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Scenario;
import dev.nudge.Topology;
import java.util.Arrays;
import java.util.List;

/** The product of two random matrices on a torus, an element to a PE, with A flowing west and B north. */
public final class Matmul implements Scenario {
    private static final long MULTIPLY_COST = 20;

    @Override
    public void build(Model model, Parameters parameters) {
        int side = parameters.integer("side", 8, 1, 1024);
        boolean multi = Inputs.multi(parameters);
        Group cells = model.group("cell", side * side);

        // Each element is written by one PE, and read by another only in a later phase.
        double[][] a = new double[side][side];
        double[][] b = new double[side][side];
        double[][] c = new double[side][side];

        model.phase("load");
        cells.process(pe -> {
            a[pe.index() / side][pe.index() % side] = pe.random().uniform(-1, 1);
            b[pe.index() / side][pe.index() % side] = pe.random().uniform(-1, 1);
            pe.hold(Inputs.READ_COST);
        });
        model.then(() -> {
            model.phase("multiply");
            Topology<Double> torus = Topology.torus(model, cells, side, Inputs.LATENCY);
            cells.process(pe -> {
                int self = pe.index();
                int row = self / side;
                int column = self % side;
                Inputs inputs = new Inputs(List.of(torus.in(self, "east"), torus.in(self, "south")), 1, multi);
                // The skew gives each PE a pair with the same inner index.
                int inner = (row + column) % side;
                double[][] held = {{a[row][inner]}, {b[inner][column]}};
                double sum = 0;
                for (int step = 0; step < side; step++) {
                    sum += held[0][0] * held[1][0];
                    pe.hold(MULTIPLY_COST);
                    pe.send(torus.out(self, "west"), held[0][0]);
                    pe.send(torus.out(self, "north"), held[1][0]);
                    inputs.readInto(pe, held);
                }
                c[row][column] = sum;
            });
        });
        model.output("maxError", result -> largestError(a, b, c));
        model.output(
                "norm",
                result -> Math.sqrt(Arrays.stream(c)
                        .flatMapToDouble(Arrays::stream)
                        .map(x -> x * x)
                        .sum()));
    }

    private static double largestError(double[][] a, double[][] b, double[][] c) {
        double largest = 0;
        for (int row = 0; row < c.length; row++) {
            for (int column = 0; column < c.length; column++) {
                double direct = 0;
                for (int inner = 0; inner < c.length; inner++) {
                    direct += a[row][inner] * b[inner][column];
                }
                largest = Math.max(largest, Math.abs(direct - c[row][column]));
            }
        }
        return largest;
    }
}

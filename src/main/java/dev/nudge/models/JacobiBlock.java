package dev.nudge.models;

import java.util.Arrays;

/** One PE's square of points, inside a border that holds its neighbours' edges or the fixed boundary. */
final class JacobiBlock {
    private final int size;
    private final double[][] points;

    JacobiBlock(int size, boolean onTheNorthEdge) {
        this.size = size;
        this.points = new double[size + 2][size + 2];
        Arrays.fill(points[0], onTheNorthEdge ? 1 : 0);
    }

    /** The outermost points on the side of a port. */
    double[] edge(String port) {
        int line = port.equals("north") || port.equals("west") ? 1 : size;
        double[] edge = new double[size];
        Arrays.setAll(edge, i -> isRow(port) ? points[line][i + 1] : points[i + 1][line]);
        return edge;
    }

    void setBorder(String port, double[] values) {
        int line = port.equals("north") || port.equals("west") ? 0 : size + 1;
        for (int i = 0; i < size; i++) {
            points[isRow(port) ? line : i + 1][isRow(port) ? i + 1 : line] = values[i];
        }
    }

    /** Replaces each point by the mean of its four neighbours, and returns the largest change. */
    double relax() {
        double largest = 0;
        double[] above = points[0];
        for (int row = 1; row <= size; row++) {
            double[] old = points[row].clone();
            for (int column = 1; column <= size; column++) {
                points[row][column] = (above[column] + points[row + 1][column] + old[column - 1] + old[column + 1]) / 4;
                largest = Math.max(largest, Math.abs(points[row][column] - old[column]));
            }
            above = old;
        }
        return largest;
    }

    double mean() {
        double sum = 0;
        for (int row = 1; row <= size; row++) {
            sum += Arrays.stream(points[row], 1, size + 1).sum();
        }
        return sum / size / size;
    }

    private static boolean isRow(String port) {
        return port.equals("north") || port.equals("south");
    }
}

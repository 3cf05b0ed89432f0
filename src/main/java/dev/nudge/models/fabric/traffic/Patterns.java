package dev.nudge.models.fabric.traffic;

import dev.nudge.InputException;
import dev.nudge.Parameters;
import dev.nudge.models.fabric.topology.Quantity;
import dev.nudge.models.fabric.traffic.Matrix.Connection;
import dev.nudge.models.fabric.traffic.Matrix.Trigger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** The built-in traffic, as the parameters describe it. Its hosts take part in a shuffled order. */
public final class Patterns {
    /** How many of its all-to-all flows a host has under way. */
    private static final int USUAL_PARALLEL = 8;

    private final String pattern;
    private final long bytes;
    private final int parallel;
    private final long shuffle;

    private final List<Connection> connections = new ArrayList<>();
    private int[] order = {};

    public Patterns(Parameters parameters) {
        pattern = parameters.choice("pattern", "permutation", "incast", "alltoall", "allreduce");
        bytes = Quantity.BYTES.whole(parameters, "bytes", 2_000_000, 0, Matrix.MOST_BYTES);
        parallel = parameters.integer("parallel", USUAL_PARALLEL, 1, Integer.MAX_VALUE);
        shuffle = parameters.ticks("shuffle", 1);
    }

    /** The numbers below {@code count} in an order that a seed decides, or in their own for the seed 0. */
    public static int[] shuffled(int count, long seed) {
        int[] numbers = IntStream.range(0, count).toArray();
        SplitMix random = new SplitMix(seed);
        for (int last = count - 1; last > 0 && seed != 0; last--) {
            int other = random.below(last + 1);
            int number = numbers[other];
            numbers[other] = numbers[last];
            numbers[last] = number;
        }
        return numbers;
    }

    /** Call it once. */
    public Matrix matrix(int hosts) {
        order = shuffled(hosts, shuffle);
        switch (pattern) {
            case "permutation" -> IntStream.range(0, hosts).forEach(from -> add(from, from + 1));
            case "incast" -> IntStream.range(1, hosts).forEach(from -> add(from, 0));
            case "alltoall" -> inSteps(hosts - 1, this::allToAll);
            default -> inSteps(2 * (hosts - 1), this::allReduce);
        }
        // Each flow has a trigger of the same index, which it may wait for.
        List<Trigger> triggers = Collections.nCopies(connections.size(), new Trigger(0, false, 1));
        return new Matrix(pattern, hosts, 0, connections, triggers, List.of(), List.of());
    }

    @FunctionalInterface
    private interface Step {
        void add(int from, int step, int steps);
    }

    private void inSteps(int steps, Step flows) {
        long count = (long) steps * order.length;
        if (count > Matrix.MOST_CONNECTIONS) {
            throw new InputException(pattern + " among " + order.length + " hosts has " + count
                    + " flows, and the limit is " + Matrix.MOST_CONNECTIONS);
        }
        for (int step = 0; step < steps; step++) {
            for (int from = 0; from < order.length; from++) {
                flows.add(from, step, steps);
            }
        }
    }

    /** Each host sends a piece to every other, and starts the next as one is acknowledged. */
    private void allToAll(int from, int step, int steps) {
        int next = parallel < steps - step ? indexOf(from, step + parallel) : Matrix.NONE;
        addPiece(from, from + step + 1, step >= parallel, next, Matrix.NONE);
    }

    /** A ring: each host passes a piece on as soon as it has received the one before. */
    private void allReduce(int from, int step, int steps) {
        addPiece(from, from + 1, step > 0, Matrix.NONE, step + 1 < steps ? indexOf(from + 1, step + 1) : Matrix.NONE);
    }

    private int indexOf(int from, int step) {
        return step * order.length + from % order.length;
    }

    private void add(int from, int to) {
        add(from, to, bytes, Matrix.NONE, Matrix.NONE, Matrix.NONE);
    }

    private void addPiece(int from, int to, boolean waits, int onSent, int onReceived) {
        add(from, to, Math.ceilDiv(bytes, order.length), waits ? connections.size() : Matrix.NONE, onSent, onReceived);
    }

    private void add(int from, int to, long size, int trigger, int onSent, int onReceived) {
        connections.add(new Connection(
                connections.size() + 1L,
                0,
                order[from],
                order[to % order.length],
                size,
                0,
                trigger,
                onSent,
                onReceived));
    }
}

package dev.nudge.engine.plan.graph;

import dev.nudge.engine.plan.graph.Bisection.Balance;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Divides a graph into parts by halving it again and again. Each half takes a range of part numbers, so parts with near
 * numbers are near in the graph. No part is empty.
 */
final class RecursiveBisection {
    /** When rebalancing, what it costs to move a vertex, in average edges. */
    private static final float MOVE_COST = 0.5f;

    private final Graph graph;
    private final double mostLoad;
    private final int[] scratch;

    /** By vertex, its part. Until that is settled, it is the first of its range, or when rebalancing its present one. */
    private final int[] partOf;

    /** Null when rebalancing. */
    private final @Nullable Bisector bisector;

    private RecursiveBisection(Graph graph, int[] partOf, double mostLoad, @Nullable Bisector bisector) {
        this.graph = graph;
        this.partOf = partOf;
        this.mostLoad = mostLoad;
        this.bisector = bisector;
        scratch = new int[graph.size()];
        Arrays.fill(scratch, -1);
    }

    /** @param mostLoad the load that a part should not exceed */
    static int[] cut(Graph graph, int parts, double mostLoad, Bisector bisector) {
        return new RecursiveBisection(graph, new int[graph.size()], mostLoad, bisector).divideAll(parts);
    }

    /** Starts each bisection from the previous parts, and changes it only if it is out of balance. */
    static int[] rebalance(Graph graph, int[] previous, int parts, double mostLoad) {
        return new RecursiveBisection(graph, previous.clone(), mostLoad, null).divideAll(parts);
    }

    /** How many bisections lie between the whole graph and one of so many parts. */
    private static int depth(int parts) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(parts - 1);
    }

    private int[] divideAll(int parts) {
        int[] vertices = new int[graph.size()];
        for (int vertex = 0; vertex < vertices.length; vertex++) {
            vertices[vertex] = vertex;
        }
        divide(vertices, 0, parts);
        return partOf;
    }

    private void divide(int[] vertices, int first, int parts) {
        if (parts == 1) {
            assign(vertices, first);
            return;
        }
        Graph piece = vertices.length == graph.size() ? graph : graph.subgraph(vertices, scratch);
        // What tolerance the earlier bisections have left is shared among those to come.
        double tolerance = Math.max(0, mostLoad * parts / piece.totalLoad - 1) / depth(parts);
        int lowParts = parts / 2;
        Balance balance = new Balance((double) lowParts / parts, tolerance);
        int[] sideOf = bisector == null
                ? shiftBoundary(piece, vertices, first + lowParts, balance)
                : bisector.bisect(piece, balance);
        int[] low = select(vertices, sideOf, 0);
        int[] high = select(vertices, sideOf, 1);
        if (low.length == 0 || high.length == 0) {
            low = Arrays.copyOf(vertices, 1);
            high = Arrays.copyOfRange(vertices, 1, vertices.length);
        }
        // A side of a few heavy vertices cannot fill its share of the parts.
        lowParts = Math.clamp(lowParts, parts - high.length, low.length);
        if (bisector != null) {
            double preference = piece == graph ? 0 : pullToFront(high, first, parts) - pullToFront(low, first, parts);
            if (preference > 0 || (preference == 0 && high[0] < low[0])) {
                int[] swapped = low;
                low = high;
                high = swapped;
                lowParts = parts - lowParts;
            }
            assign(high, first + lowParts);
        }
        divide(low, first, lowParts);
        divide(high, first + lowParts, parts - lowParts);
    }

    /** The weight of a side's edges to the part just before its range, less that of those to the range just after. */
    private double pullToFront(int[] side, int first, int parts) {
        double pull = 0;
        for (int vertex : side) {
            pull += weightTo(vertex, first - 1) - weightTo(vertex, first + parts);
        }
        return pull;
    }

    private float weightTo(int vertex, int part) {
        float sum = 0;
        for (int edge = graph.firstEdge[vertex]; edge < graph.firstEdge[vertex + 1]; edge++) {
            sum += partOf[graph.target[edge]] == part ? graph.weight[edge] : 0;
        }
        return sum;
    }

    /** Balances the vertices whose parts are below {@code middle} against the rest. */
    private int[] shiftBoundary(Graph piece, int[] vertices, int middle, Balance balance) {
        int[] before = new int[vertices.length];
        for (int place = 0; place < before.length; place++) {
            before[place] = partOf[vertices[place]] < middle ? 0 : 1;
        }
        Bisection bisection = new Bisection(piece, before.clone(), balance, 0);
        if (!bisection.isOverloaded()) {
            return before;
        }
        int[] after = bisection
                .chargeForMoves(MOVE_COST * piece.meanWeight())
                .refine()
                .sides();
        // A vertex that crossed joins the nearest part on its new side, found breadth first from those that stayed.
        int[] queue = new int[vertices.length];
        int queued = 0;
        for (int place = 0; place < before.length; place++) {
            if (before[place] == after[place]) {
                queue[queued++] = place;
            }
        }
        for (int head = 0; head < queued; head++) {
            int place = queue[head];
            for (int edge = piece.firstEdge[place]; edge < piece.firstEdge[place + 1]; edge++) {
                int neighbour = piece.target[edge];
                if (before[neighbour] != after[neighbour] && after[neighbour] == after[place]) {
                    before[neighbour] = after[neighbour];
                    partOf[vertices[neighbour]] = partOf[vertices[place]];
                    queue[queued++] = neighbour;
                }
            }
        }
        return after;
    }

    private void assign(int[] vertices, int part) {
        for (int vertex : vertices) {
            partOf[vertex] = part;
        }
    }

    private static int[] select(int[] vertices, int[] sideOf, int side) {
        int[] selected = new int[vertices.length];
        int count = 0;
        for (int place = 0; place < vertices.length; place++) {
            if (sideOf[place] == side) {
                selected[count++] = vertices[place];
            }
        }
        return Arrays.copyOf(selected, count);
    }
}

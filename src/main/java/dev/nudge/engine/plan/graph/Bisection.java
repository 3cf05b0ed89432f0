package dev.nudge.engine.plan.graph;

/**
 * A graph in two sides, 0 and 1, improved by the method of Fiduccia and Mattheyses: move the vertex that lowers the cut
 * most, even if that is by less than nothing, and at the end go back to the best state seen. A state is better if it is
 * less overloaded, and then if its cut is smaller.
 */
final class Bisection {
    private static final int MOST_PASSES = 8;

    /**
     * @param share the part of the load that side 0 should have
     * @param tolerance how far a side may be above its share, as a fraction of that
     */
    record Balance(double share, double tolerance) {}

    private final Graph graph;
    private final int[] sideOf;
    private final double[] load = new double[2];
    private final double[] mostLoad;

    /** By vertex: how much the cut would fall if it changed sides, and how many of its edges are cut. */
    private final float[] gain;

    private final int[] edgesCut;
    private final GainHeap[] candidates;

    /** By vertex, the last pass that considered it. A pass moves a vertex at most once. */
    private final byte[] lockedIn;

    private final int[] moves;
    private final int[] nextUnconnected = new int[2];
    private byte pass;
    private double cut;

    /**
     * @param sideOf the sides to start from, which are changed in place
     * @param slack the load allowed above the tolerance, on a coarse graph whose finer ones will restore the balance
     */
    Bisection(Graph graph, int[] sideOf, Balance balance, double slack) {
        this.graph = graph;
        this.sideOf = sideOf;
        double allowed = graph.totalLoad * (1 + balance.tolerance());
        mostLoad = new double[] {allowed * balance.share() + slack, allowed * (1 - balance.share()) + slack};
        gain = new float[graph.size()];
        edgesCut = new int[graph.size()];
        lockedIn = new byte[graph.size()];
        moves = new int[graph.size()];
        candidates = new GainHeap[] {new GainHeap(gain), new GainHeap(gain)};
        for (int vertex = 0; vertex < sideOf.length; vertex++) {
            measure(vertex);
        }
    }

    int[] sides() {
        return sideOf;
    }

    boolean isOverloaded() {
        return overload() > 0;
    }

    boolean beats(Bisection other) {
        return beats(other.overload(), other.cut);
    }

    /** Counts this as part of the cut for each vertex that leaves the side where it is now. */
    Bisection chargeForMoves(float cost) {
        for (int vertex = 0; vertex < gain.length; vertex++) {
            gain[vertex] -= cost;
        }
        return this;
    }

    Bisection refine() {
        boolean improved = true;
        while (improved && pass < MOST_PASSES) {
            improved = runPass();
        }
        return this;
    }

    private void measure(int vertex) {
        load[sideOf[vertex]] += graph.load[vertex];
        for (int edge = graph.firstEdge[vertex]; edge < graph.firstEdge[vertex + 1]; edge++) {
            if (sideOf[graph.target[edge]] == sideOf[vertex]) {
                gain[vertex] -= graph.weight[edge];
            } else {
                gain[vertex] += graph.weight[edge];
                edgesCut[vertex]++;
                cut += graph.weight[edge] / 2;
            }
        }
    }

    private double overload() {
        return Math.max(0, Math.max(load[0] - mostLoad[0], load[1] - mostLoad[1]));
    }

    private boolean beats(double otherOverload, double otherCut) {
        double overload = overload();
        return overload < otherOverload || (overload == otherOverload && cut < otherCut);
    }

    private boolean runPass() {
        pass++;
        for (int side = 0; side < 2; side++) {
            candidates[side].clear();
            nextUnconnected[side] = 0;
        }
        for (int vertex = 0; vertex < sideOf.length; vertex++) {
            if (edgesCut[vertex] > 0) {
                candidates[sideOf[vertex]].offer(vertex);
            }
        }
        int patience = Math.clamp(graph.size() / 8, 12, 150);
        double bestOverload = overload();
        double bestCut = cut;
        int made = 0;
        int kept = 0;
        while (made - kept < patience) {
            int vertex = nextMove();
            if (vertex < 0) {
                break;
            }
            move(vertex, true);
            moves[made++] = vertex;
            if (beats(bestOverload, bestCut)) {
                bestOverload = overload();
                bestCut = cut;
                kept = made;
            }
        }
        while (made > kept) {
            move(moves[--made], false);
        }
        return kept > 0;
    }

    /** Chooses and locks a vertex, or returns -1 if none is left. */
    private int nextMove() {
        boolean overloaded = isOverloaded();
        while (true) {
            int from = load[0] - mostLoad[0] > load[1] - mostLoad[1] ? 0 : 1;
            if (!overloaded && candidates[1 - from].bestGain() > candidates[from].bestGain()) {
                from = 1 - from;
            }
            if (candidates[from].isEmpty() && !(overloaded && offerUnconnected(from))) {
                return -1;
            }
            int vertex = candidates[from].poll();
            lockedIn[vertex] = pass;
            // A move may overload the other side a little, since the next will come back from there.
            double caused = load[1 - from] + graph.load[vertex] - mostLoad[1 - from];
            if (caused <= overload() + 2 * graph.totalLoad / graph.size()) {
                return vertex;
            }
        }
    }

    /** Lets a side with no boundary shed load, starting from its end of the numbering that faces the other side. */
    private boolean offerUnconnected(int side) {
        while (nextUnconnected[side] < sideOf.length) {
            int nth = nextUnconnected[side]++;
            int vertex = side == 1 ? nth : sideOf.length - 1 - nth;
            if (sideOf[vertex] == side && lockedIn[vertex] != pass) {
                candidates[side].offer(vertex);
                return true;
            }
        }
        return false;
    }

    private void move(int vertex, boolean offerNeighbours) {
        int to = 1 - sideOf[vertex];
        sideOf[vertex] = to;
        load[to] += graph.load[vertex];
        load[1 - to] -= graph.load[vertex];
        cut -= gain[vertex];
        gain[vertex] = -gain[vertex];
        edgesCut[vertex] = graph.firstEdge[vertex + 1] - graph.firstEdge[vertex] - edgesCut[vertex];
        for (int edge = graph.firstEdge[vertex]; edge < graph.firstEdge[vertex + 1]; edge++) {
            int neighbour = graph.target[edge];
            int change = sideOf[neighbour] == to ? -1 : 1;
            gain[neighbour] += 2 * change * graph.weight[edge];
            edgesCut[neighbour] += change;
            if (offerNeighbours && lockedIn[neighbour] != pass) {
                candidates[sideOf[neighbour]].offer(neighbour);
            }
        }
    }
}

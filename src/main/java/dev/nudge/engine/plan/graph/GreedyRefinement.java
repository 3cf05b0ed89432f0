package dev.nudge.engine.plan.graph;

/** Improves a cut into many parts by moving boundary vertices, one at a time, to the part that they are most tied to. */
final class GreedyRefinement {
    private static final int MOST_PASSES = 6;

    private final Graph graph;
    private final int[] partOf;
    private final boolean[] mayBorder;
    private final double mostLoad;
    private final double[] load;
    private final int[] members;

    /** For the vertex in hand: the weight of its edges to each part, and the parts for which that is above zero. */
    private final float[] weightTo;

    private final int[] adjacent;

    /**
     * @param partOf changed in place
     * @param mayBorder true at least for each vertex with a neighbour in another part, and kept so
     */
    GreedyRefinement(Graph graph, int[] partOf, boolean[] mayBorder, int parts, double mostLoad) {
        this.graph = graph;
        this.partOf = partOf;
        this.mayBorder = mayBorder;
        this.mostLoad = mostLoad;
        load = new double[parts];
        members = new int[parts];
        weightTo = new float[parts];
        adjacent = new int[parts];
        for (int vertex = 0; vertex < partOf.length; vertex++) {
            load[partOf[vertex]] += graph.load[vertex];
            members[partOf[vertex]]++;
        }
    }

    void refine() {
        boolean moved = true;
        for (int pass = 0; moved && pass < MOST_PASSES; pass++) {
            moved = false;
            for (int vertex = 0; vertex < partOf.length; vertex++) {
                moved |= mayBorder[vertex] && improve(vertex);
            }
        }
    }

    private boolean improve(int vertex) {
        int home = partOf[vertex];
        int count = 0;
        for (int edge = graph.firstEdge[vertex]; edge < graph.firstEdge[vertex + 1]; edge++) {
            int part = partOf[graph.target[edge]];
            if (weightTo[part] == 0 && part != home) {
                adjacent[count++] = part;
            }
            weightTo[part] += graph.weight[edge];
        }
        mayBorder[vertex] = count > 0;
        // A move that gains nothing is still made: it straightens the boundary, and lets later moves gain.
        float bestWeight = load[home] > mostLoad ? 0 : weightTo[home];
        int best = home;
        for (int nth = 0; nth < count; nth++) {
            int part = adjacent[nth];
            boolean better = weightTo[part] > bestWeight
                    || (weightTo[part] == bestWeight && (best == home || load[part] < load[best]));
            if (better && load[part] + graph.load[vertex] <= mostLoad) {
                best = part;
                bestWeight = weightTo[part];
            }
            weightTo[part] = 0;
        }
        weightTo[home] = 0;
        if (best == home || members[home] == 1) {
            return false;
        }
        move(vertex, home, best);
        return true;
    }

    private void move(int vertex, int from, int to) {
        partOf[vertex] = to;
        load[from] -= graph.load[vertex];
        load[to] += graph.load[vertex];
        members[from]--;
        members[to]++;
        for (int edge = graph.firstEdge[vertex]; edge < graph.firstEdge[vertex + 1]; edge++) {
            mayBorder[graph.target[edge]] = true;
        }
    }
}

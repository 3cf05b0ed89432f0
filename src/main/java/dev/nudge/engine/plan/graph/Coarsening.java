package dev.nudge.engine.plan.graph;

import java.util.Arrays;

/**
 * One step from a graph to a smaller one of the same shape: each vertex is grouped with the neighbour to which it is most
 * strongly tied for that neighbour's load.
 */
final class Coarsening {
    private static final int NONE = -1;

    /** A group may be this many average vertices, so that no step loses much detail. */
    private static final int MOST_GROWTH = 4;

    private final Graph fine;
    private final double mostLoad;
    private final int[] groupOf;
    private final float[] groupLoad;

    /** By vertex, the group of its neighbours that found no partner. The last entry is for vertices with no edges. */
    private final int[] leftOverAt;

    private int groups;

    /**
     * @param goal the number of vertices at which coarsening will stop, which limits the load of a group
     * @param start the vertex to begin with; another start gives other groups
     */
    Coarsening(Graph fine, int goal, int start) {
        int size = fine.size();
        this.fine = fine;
        mostLoad = fine.totalLoad * Math.min(2.0 / goal, (double) MOST_GROWTH / size);
        groupOf = new int[size];
        groupLoad = new float[size];
        leftOverAt = new int[size + 1];
        Arrays.fill(groupOf, NONE);
        Arrays.fill(leftOverAt, NONE);
        // Going in order of number suits the cache, and coarsens a regular mesh into a regular mesh.
        for (int vertex = start; vertex < size; vertex++) {
            group(vertex);
        }
        for (int vertex = start - 1; vertex >= 0; vertex--) {
            group(vertex);
        }
    }

    /** Whether the coarse graph is enough smaller to be worth making. */
    boolean shrinks() {
        return groups >= 2 && groups < 0.9 * fine.size();
    }

    Graph coarse() {
        return fine.contract(groupOf, groups);
    }

    /** Gives each vertex the part of its group. */
    int[] project(int[] partOfGroup) {
        int[] partOf = new int[groupOf.length];
        for (int vertex = 0; vertex < partOf.length; vertex++) {
            partOf[vertex] = partOfGroup[groupOf[vertex]];
        }
        return partOf;
    }

    /** Gives each vertex the mark of its group. */
    boolean[] project(boolean[] markOfGroup) {
        boolean[] marks = new boolean[groupOf.length];
        for (int vertex = 0; vertex < marks.length; vertex++) {
            marks[vertex] = markOfGroup[groupOf[vertex]];
        }
        return marks;
    }

    private void group(int vertex) {
        if (groupOf[vertex] != NONE) {
            return;
        }
        double room = mostLoad - fine.load[vertex];
        int partner = NONE;
        float bestRating = 0;
        int strongest = fine.size();
        float mostWeight = 0;
        for (int edge = fine.firstEdge[vertex]; edge < fine.firstEdge[vertex + 1]; edge++) {
            int neighbour = fine.target[edge];
            float load = groupOf[neighbour] == NONE ? fine.load[neighbour] : groupLoad[groupOf[neighbour]];
            float rating = fine.weight[edge] / load;
            if (load <= room && (rating > bestRating || (rating == bestRating && neighbour < partner))) {
                partner = neighbour;
                bestRating = rating;
            }
            if (fine.weight[edge] > mostWeight) {
                strongest = neighbour;
                mostWeight = fine.weight[edge];
            }
        }
        if (partner != NONE) {
            if (groupOf[partner] == NONE) {
                add(partner, groups++);
            }
            add(vertex, groupOf[partner]);
            return;
        }
        // The leaves of a star whose centre is full are grouped with each other, or the star would never shrink.
        if (leftOverAt[strongest] == NONE || groupLoad[leftOverAt[strongest]] > room) {
            leftOverAt[strongest] = groups++;
        }
        add(vertex, leftOverAt[strongest]);
    }

    private void add(int vertex, int group) {
        groupOf[vertex] = group;
        groupLoad[group] += fine.load[vertex];
    }
}

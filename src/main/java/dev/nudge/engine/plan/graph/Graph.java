package dev.nudge.engine.plan.graph;

import java.util.Arrays;

/** An undirected graph with a load on each vertex and a weight on each edge, in compressed sparse rows. */
public final class Graph {
    final float[] load;

    /** The edges of vertex v are those from {@code firstEdge[v]} up to {@code firstEdge[v + 1]}. */
    final int[] firstEdge;

    final int[] target;
    final float[] weight;
    final double totalLoad;

    private Graph(float[] load, int[] firstEdge, int[] target, float[] weight) {
        this.load = load;
        this.firstEdge = firstEdge;
        this.target = target;
        this.weight = weight;
        double sum = 0;
        for (float share : load) {
            sum += share;
        }
        this.totalLoad = sum;
    }

    /** Makes a graph of the first {@code count} edges in a list. Loops are dropped, and parallel edges merged. */
    public static Graph of(float[] load, int[] from, int[] to, float[] weight, int count) {
        int[] end = new int[load.length];
        for (int edge = 0; edge < count; edge++) {
            end[from[edge]]++;
            end[to[edge]]++;
        }
        int listed = 0;
        for (int vertex = 0; vertex < end.length; vertex++) {
            int degree = end[vertex];
            end[vertex] = listed;
            listed += degree;
        }
        Rows rows = new Rows(load.length, listed);
        for (int edge = 0; edge < count; edge++) {
            rows.put(end[from[edge]]++, to[edge], weight[edge]);
            rows.put(end[to[edge]]++, from[edge], weight[edge]);
        }
        // Merging in place is safe, since a row is never written beyond where it has been read.
        int edge = 0;
        for (int rowEnd : end) {
            for (; edge < rowEnd; edge++) {
                rows.add(rows.target[edge], rows.weight[edge]);
            }
            rows.endRow();
        }
        return rows.graph(load);
    }

    int size() {
        return load.length;
    }

    /** The weight of the average edge, or 0 if there is none. */
    float meanWeight() {
        double sum = 0;
        for (int edge = 0; edge < firstEdge[size()]; edge++) {
            sum += weight[edge];
        }
        return (float) (sum / Math.max(1, firstEdge[size()]));
    }

    /** The graph in which the vertices of each group, numbered from 0, have become one. */
    Graph contract(int[] groupOf, int groups) {
        int[] firstMember = new int[groups];
        int[] nextMember = new int[size()];
        float[] groupLoad = new float[groups];
        Arrays.fill(firstMember, -1);
        for (int vertex = size() - 1; vertex >= 0; vertex--) {
            nextMember[vertex] = firstMember[groupOf[vertex]];
            firstMember[groupOf[vertex]] = vertex;
            groupLoad[groupOf[vertex]] += load[vertex];
        }
        Rows rows = new Rows(groups, firstEdge[size()]);
        for (int first : firstMember) {
            for (int vertex = first; vertex >= 0; vertex = nextMember[vertex]) {
                copyEdges(vertex, groupOf, rows);
            }
            rows.endRow();
        }
        return rows.graph(groupLoad);
    }

    /**
     * The graph of some vertices and the edges among them.
     *
     * @param scratch -1 for every vertex, before and after
     */
    Graph subgraph(int[] vertices, int[] scratch) {
        float[] keptLoad = new float[vertices.length];
        int edges = 0;
        for (int place = 0; place < vertices.length; place++) {
            int vertex = vertices[place];
            scratch[vertex] = place;
            keptLoad[place] = load[vertex];
            edges += firstEdge[vertex + 1] - firstEdge[vertex];
        }
        Rows rows = new Rows(vertices.length, edges);
        for (int vertex : vertices) {
            copyEdges(vertex, scratch, rows);
            rows.endRow();
        }
        for (int vertex : vertices) {
            scratch[vertex] = -1;
        }
        return rows.graph(keptLoad);
    }

    private void copyEdges(int vertex, int[] renumbered, Rows rows) {
        for (int edge = firstEdge[vertex]; edge < firstEdge[vertex + 1]; edge++) {
            int neighbour = renumbered[target[edge]];
            if (neighbour >= 0) {
                rows.add(neighbour, weight[edge]);
            }
        }
    }

    /** Builds a graph one vertex's edges at a time. */
    private static final class Rows {
        private final int[] firstEdge;
        private final int[] target;
        private final float[] weight;

        /** For each vertex, one more than the index of the latest edge to it. */
        private final int[] afterEdgeTo;

        private int row;
        private int rowStart;
        private int edges;

        Rows(int vertices, int mostEdges) {
            firstEdge = new int[vertices + 1];
            afterEdgeTo = new int[vertices];
            target = new int[mostEdges];
            weight = new float[mostEdges];
        }

        void put(int edge, int neighbour, float edgeWeight) {
            target[edge] = neighbour;
            weight[edge] = edgeWeight;
        }

        void add(int neighbour, float edgeWeight) {
            if (afterEdgeTo[neighbour] > rowStart) {
                weight[afterEdgeTo[neighbour] - 1] += edgeWeight;
            } else if (neighbour != row) {
                put(edges++, neighbour, edgeWeight);
                afterEdgeTo[neighbour] = edges;
            }
        }

        void endRow() {
            firstEdge[++row] = edges;
            rowStart = edges;
        }

        Graph graph(float[] load) {
            return new Graph(load, firstEdge, target, weight);
        }
    }
}

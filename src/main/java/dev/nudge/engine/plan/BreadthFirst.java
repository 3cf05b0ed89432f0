package dev.nudge.engine.plan;

import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.Wiring;
import java.util.Arrays;

/** Lines up clusters by their distance along links, for a model whose neighbours were declared far apart. */
final class BreadthFirst {
    private static final int NONE = -1;

    // Adjacency lists, threaded through arrays.
    private final int[] firstEdge;
    private final int[] nextEdge;
    private final int[] target;
    private int edges;

    private BreadthFirst(int pes, int links) {
        firstEdge = new int[pes];
        nextEdge = new int[2 * links];
        target = new int[2 * links];
        Arrays.fill(firstEdge, NONE);
    }

    static int[] order(Wiring wiring, Clusters clusters, int[] names) {
        BreadthFirst graph =
                new BreadthFirst(wiring.directory().size(), wiring.links().size());
        for (LinkSpec<?> link : wiring.links()) {
            graph.connect(clusters.of(link.sender()), clusters.of(link.receiver()));
            graph.connect(clusters.of(link.receiver()), clusters.of(link.sender()));
        }
        // The last found by one search is peripheral, and a search from the periphery has the narrowest levels.
        int[] fromAnywhere = graph.search(names);
        int[] peripheralFirst = new int[names.length];
        Arrays.setAll(peripheralFirst, place -> fromAnywhere[names.length - 1 - place]);
        return graph.search(peripheralFirst);
    }

    private void connect(int from, int to) {
        target[edges] = to;
        nextEdge[edges] = firstEdge[from];
        firstEdge[from] = edges++;
    }

    private int[] search(int[] starts) {
        int[] line = new int[starts.length];
        boolean[] seen = new boolean[firstEdge.length];
        int found = 0;
        int visited = 0;
        for (int start : starts) {
            if (!seen[start]) {
                seen[start] = true;
                line[found++] = start;
            }
            for (; visited < found; visited++) {
                for (int edge = firstEdge[line[visited]]; edge != NONE; edge = nextEdge[edge]) {
                    if (!seen[target[edge]]) {
                        seen[target[edge]] = true;
                        line[found++] = target[edge];
                    }
                }
            }
        }
        return line;
    }
}

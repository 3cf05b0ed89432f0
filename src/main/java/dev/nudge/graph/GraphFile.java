package dev.nudge.graph;

import dev.nudge.text.TextFiles;
import java.nio.file.Path;
import java.util.List;

/**
 * An undirected graph as a file gives it.
 *
 * @param nodes the names, by index: in order of value if all are whole numbers, and otherwise in order of appearance
 * @param edges one for each pair of different nodes that the file joins, in order of first appearance
 */
public record GraphFile(List<String> nodes, List<Edge> edges) {
    private static final int MOST_BYTES = 1 << 29;

    /** Two indices of nodes, and a latency in ticks. */
    public record Edge(int one, int other, long latency) {}

    /** Reads either format. An edge that has no latency of its own gets the one given. */
    public static GraphFile read(Path file, long latency) {
        String text = TextFiles.read(file, MOST_BYTES).stripTrailing();
        GraphBuilder graph = new GraphBuilder(file, latency);
        if (text.stripLeading().startsWith("<")) {
            new GraphMl(graph).read(text);
        } else {
            new EdgeList(graph).read(text);
        }
        return graph.build();
    }
}

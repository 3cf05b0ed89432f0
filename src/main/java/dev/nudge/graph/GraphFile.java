package dev.nudge.graph;

import dev.nudge.text.InputFile;
import dev.nudge.text.TextFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/**
 * An undirected graph as a file gives it.
 *
 * @param nodes the names, by index: in order of value if all are whole numbers, and otherwise in order of appearance
 * @param edges one for each pair of different nodes that the file joins, in order of first appearance
 */
public record GraphFile(List<String> nodes, List<Edge> edges) {
    /** Two indices of nodes, and a latency in ticks. */
    public record Edge(int one, int other, long latency) {}

    /** Reads either format. An edge that has no latency of its own gets the one given. */
    public static GraphFile read(Path path, LatencyColumn column, long latency, Consumer<String> warnings) {
        GraphBuilder builder = new GraphBuilder(path, warnings);
        try {
            InputFile file = new InputFile(path);
            if (String.join("", file.firstLines()).stripLeading().startsWith("<")) {
                new GraphMl(builder).read(file);
            } else {
                new EdgeList(builder, new EdgeLines(file)).read();
            }
            GraphFile graph = builder.build(column, latency);
            file.guessedCodePage()
                    .ifPresent(codePage -> graph.nodes().stream()
                            .filter(name -> name.chars().anyMatch(letter -> letter > Byte.MAX_VALUE))
                            .findFirst()
                            .ifPresent(name -> warnings.accept(path.getFileName() + " is not UTF-8, and is read as "
                                    + codePage + ", which gives names such as \"" + name
                                    + "\"; to be sure of them, save it as UTF-8")));
            return graph;
        } catch (IOException failure) {
            throw TextFiles.unreadable(path, failure);
        }
    }
}

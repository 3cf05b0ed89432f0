package dev.nudge.graph;

import dev.nudge.InputException;
import dev.nudge.text.Numbers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/** Collects a file's nodes and edges by name, and then numbers the nodes. */
final class GraphBuilder {
    private static final Pattern WHOLE = Pattern.compile("-?\\d{1,18}");

    private record Ends(String one, String other) {}

    private final Path file;
    private final long usualLatency;
    private final Set<String> nodes = new LinkedHashSet<>();
    private final Map<Ends, Long> edges = new LinkedHashMap<>();

    GraphBuilder(Path file, long usualLatency) {
        this.file = file;
        this.usualLatency = usualLatency;
    }

    /** Returns false if it is known already. */
    boolean addNode(String name) {
        return nodes.add(name);
    }

    boolean hasNode(String name) {
        return nodes.contains(name);
    }

    int nodeCount() {
        return nodes.size();
    }

    /** Files list an edge in one direction or in both, so all the edges of a pair are one, with their least latency. */
    void addEdge(int line, String one, String other, String latency) {
        long ticks = latency.isBlank()
                ? usualLatency
                : Numbers.whole(file + ":" + line + ": the latency in ticks", latency.strip(), 0, Long.MAX_VALUE);
        nodes.add(one);
        nodes.add(other);
        if (!one.equals(other)) {
            Ends reversed = new Ends(other, one);
            edges.merge(edges.containsKey(reversed) ? reversed : new Ends(one, other), ticks, Math::min);
        }
    }

    InputException error(int line, String cause) {
        return new InputException(file + ":" + line + ": " + cause);
    }

    GraphFile build() {
        if (nodes.isEmpty()) {
            throw new InputException(file + " has no nodes");
        }
        List<String> names = new ArrayList<>(nodes);
        if (names.stream().allMatch(WHOLE.asMatchPredicate())) {
            names.sort(Comparator.comparingLong(Long::parseLong));
        }
        Map<String, Integer> indices = new HashMap<>();
        names.forEach(name -> indices.put(name, indices.size()));
        List<GraphFile.Edge> numbered = new ArrayList<>(edges.size());
        edges.forEach((ends, latency) -> numbered.add(new GraphFile.Edge(
                Objects.requireNonNull(indices.get(ends.one())),
                Objects.requireNonNull(indices.get(ends.other())),
                latency)));
        return new GraphFile(List.copyOf(names), numbered);
    }
}

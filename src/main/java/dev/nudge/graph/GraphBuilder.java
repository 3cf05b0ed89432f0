package dev.nudge.graph;

import dev.nudge.InputException;
import dev.nudge.text.cell.CellException;
import dev.nudge.text.cell.NumberReader;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Collects a file's nodes and edges by name, and then numbers the nodes. */
final class GraphBuilder {
    private static final Pattern WHOLE = Pattern.compile("-?\\d{1,18}");

    /** Labels as short as this may well differ only in their letter case. */
    private static final int SHORT_NAME = 2;

    private record Ends(String one, String other) {}

    private record Listed(long line, String one, String other, Map<String, String> attributes) {}

    private final Path file;
    private final Consumer<String> warnings;
    private final Set<String> nodes = new LinkedHashSet<>();
    private final List<Listed> listed = new ArrayList<>();
    private final Set<String> attributes = new LinkedHashSet<>();
    private boolean loneColumn;
    private boolean semicolons;

    GraphBuilder(Path file, Consumer<String> warnings) {
        this.file = file;
        this.warnings = warnings;
    }

    /** Notes the attributes that a header names. {@code lone} says that it has one column beside the nodes. */
    void declare(Collection<String> names, boolean lone) {
        attributes.addAll(names);
        loneColumn = lone;
    }

    /** Notes that semicolons part the cells, which bears on how numbers are written. */
    void noteSemicolons() {
        semicolons = true;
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

    void addEdge(long line, String one, String other, Map<String, String> values) {
        nodes.add(one);
        nodes.add(other);
        attributes.addAll(values.keySet());
        listed.add(new Listed(line, one, other, Map.copyOf(values)));
    }

    InputException error(long line, String cause) {
        return new InputException(file + ":" + line + ": " + cause);
    }

    void warn(long line, String doubt) {
        warnings.accept(file.getFileName() + ":" + line + ": " + doubt);
    }

    GraphFile build(LatencyColumn column, long usualLatency) {
        if (nodes.isEmpty()) {
            throw new InputException(file + " has no nodes");
        }
        warnOfTwoSpellings();
        List<String> names = new ArrayList<>(nodes);
        if (names.stream().allMatch(WHOLE.asMatchPredicate())) {
            names.sort(Comparator.comparingLong(Long::parseLong));
        }
        Map<String, Integer> indices = new HashMap<>();
        names.forEach(name -> indices.put(name, indices.size()));
        Map<Ends, Long> edges = edges(column, usualLatency);
        List<GraphFile.Edge> numbered = new ArrayList<>(edges.size());
        edges.forEach((ends, latency) -> numbered.add(new GraphFile.Edge(
                Objects.requireNonNull(indices.get(ends.one())),
                Objects.requireNonNull(indices.get(ends.other())),
                latency)));
        return new GraphFile(List.copyOf(names), numbered);
    }

    /** Files list an edge in one direction or in both, so all the edges of a pair are one, with their least latency. */
    private Map<Ends, Long> edges(LatencyColumn column, long usualLatency) {
        Optional<String> name = column.among(file, attributes, this::isNumeric, loneColumn, warnings);
        List<Optional<BigDecimal>> values = values(name);
        Map<Ends, Long> edges = new LinkedHashMap<>();
        for (int index = 0; index < listed.size(); index++) {
            Listed edge = listed.get(index);
            long ticks = values.get(index)
                    .map(value -> column.ticks(file + ":" + edge.line(), value))
                    .orElse(usualLatency);
            if (!edge.one().equals(edge.other())) {
                Ends reversed = new Ends(edge.other(), edge.one());
                edges.merge(
                        edges.containsKey(reversed) ? reversed : new Ends(edge.one(), edge.other()), ticks, Math::min);
            }
        }
        return edges;
    }

    /** Each edge's value of an attribute. */
    private List<Optional<BigDecimal>> values(Optional<String> attribute) {
        NumberReader reader = new NumberReader("the latency in ticks", file.toString(), semicolons);
        List<Optional<BigDecimal>> values = new ArrayList<>();
        do {
            values.clear();
            for (Listed edge : listed) {
                try {
                    values.add(attribute
                            .map(edge.attributes()::get)
                            .filter(value -> !value.isEmpty())
                            .map(value -> reader.read(value, edge.line())));
                } catch (CellException fault) {
                    throw error(edge.line(), String.valueOf(fault.getMessage()));
                }
            }
        } while (reader.startOver());
        reader.doubt().ifPresent(warnings);
        return values;
    }

    /** Names such as Oslo and OSLO, or 12 and 12.0, are different nodes, but were seldom meant to be. */
    private void warnOfTwoSpellings() {
        Map<String, String> spellings = new HashMap<>();
        for (String name : nodes) {
            String folded = Normalizer.normalize(name, Normalizer.Form.NFKC).replaceFirst("^(\\d+)\\.0+$|\\.$", "$1");
            String earlier = spellings.put(name.length() > SHORT_NAME ? folded.toLowerCase(Locale.ROOT) : folded, name);
            if (earlier != null) {
                warnings.accept("\"" + earlier + "\" and \"" + name + "\" in " + file.getFileName()
                        + " are two nodes; if they are one, spell it in one way");
                return;
            }
        }
    }

    private boolean isNumeric(String attribute) {
        return listed.stream()
                .map(edge -> edge.attributes().getOrDefault(attribute, "").strip())
                .filter(value -> !value.isEmpty())
                .limit(1)
                .anyMatch(value -> value.matches("[\\d.,]+([eE][-+]?\\d+)?( ?[nuµμm]?s)?"));
    }
}

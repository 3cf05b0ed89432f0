package dev.nudge.graph;

import dev.nudge.text.Headers;
import dev.nudge.text.Row;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads a list of edges, one on each line: two nodes, and perhaps a latency or NetworkX's attributes in braces. Lines that start
 * with {@code #} or {@code %} are comments. The first line may name the columns, which may then be more and in any order. Or,
 * above lines with latencies, it may give two counts, the nodes' first.
 */
final class EdgeList {
    private static final Pattern SOURCE = Pattern.compile(
            "(source|src|from|origin)( ?(node|id|name))*|(node|id|vertex) ?[1a]|(start|tail) (node|id)");
    private static final Pattern TARGET = Pattern.compile(
            "(target|dst|dest|destination|to)( ?(node|id|name))*|(node|id|vertex) ?[2b]|(end|head) (node|id)");
    private static final Pattern LATENCY = Pattern.compile("latency|delay");
    private static final Pattern NUMBER = Pattern.compile("[-+]?[\\d.]+([eE][-+]?\\d+)?");
    private static final int MOST_TITLES = 10;

    private final GraphBuilder graph;
    private final EdgeLines lines;

    EdgeList(GraphBuilder graph, EdgeLines lines) {
        this.lines = lines;
        this.graph = graph;
    }

    void read() {
        if (lines.hasSemicolons()) {
            graph.noteSemicolons();
        }
        List<Row> rows = belowTitles(lines.rows());
        if (rows.isEmpty()) {
            return;
        }
        Row first = rows.getFirst();
        List<Row> rest = rows.subList(1, rows.size());
        if (isHeader(first, rest)) {
            addBelow(first, rest);
            return;
        }
        Row above = new Row(first.line() - 1, lines.wordsAbove());
        if (find(SOURCE, above) == 0
                && find(TARGET, above) == 1
                && above.cells().size() == first.cells().size()
                && above.cells().size() > 2) {
            addBelow(above, rows);
            return;
        }
        boolean counts = !rest.isEmpty()
                && first.cells().size() == 2
                && first.cells().stream().allMatch(cell -> cell.matches("\\d+"))
                && lines.inBraces(first).isEmpty()
                && rest.stream().allMatch(row -> row.cells().size() == 3);
        (counts ? rest : rows).forEach(row -> add(row, 0, 1, List.of("", "", LatencyColumn.THIRD)));
        if (counts && !first.cell(0).equals(Integer.toString(graph.nodeCount()))) {
            throw graph.error(
                    first.line(),
                    "this line alone has no latency, and does not start with the number of nodes, " + graph.nodeCount()
                            + "; give it a latency, or make it a comment with #");
        }
        if (!counts && couldBeHeader(first, rest)) {
            graph.warn(
                    first.line(),
                    first.cells() + " is read as an edge, but no other edge has either node; if it is a"
                            + " header, name its columns source and target, and if not, add such a header");
        }
    }

    /** The rows from the header on, if one that names its columns in the usual words is not the first. */
    private List<Row> belowTitles(List<Row> rows) {
        for (int index = 0; index < Math.min(rows.size(), MOST_TITLES); index++) {
            Row row = rows.get(index);
            if (find(SOURCE, row) >= 0 && find(TARGET, row) >= 0) {
                List<Row> below = rows.subList(index + 1, rows.size());
                if (index == 0
                        || !isHeader(row, below)
                        || rows.subList(0, index).stream().anyMatch(above -> isNamedLike(row, above))) {
                    return rows;
                }
                if (rows.subList(0, index).stream().anyMatch(above -> !standsAlone(above, below))) {
                    throw graph.error(row.line(), "the names of the columns must be above the edges");
                }
                return rows.subList(index, rows.size());
            }
        }
        return rows;
    }

    /** A first line that joins nodes of other lines is an edge, whatever their names. */
    private boolean isHeader(Row first, List<Row> rest) {
        if (find(SOURCE, first) >= 0 && find(TARGET, first) >= 0) {
            return (first.cells().size() > 2 && !isNumber(first.cell(2)))
                    || standsAlone(first, rest)
                    || rest.stream().noneMatch(row -> isNamedLike(first, row));
        }
        if (find(LATENCY, first) >= 0) {
            return true;
        }
        if (first.cells().size() < 2 || rest.isEmpty() || isNumber(first.cell(2)) || !standsAlone(first, rest)) {
            return false;
        }
        boolean numbered = rest.stream().allMatch(row -> isNumber(row.cell(0)) && isNumber(row.cell(1)));
        boolean overNumbers = first.cells().size() > 2 && rest.stream().anyMatch(row -> isNumber(row.cell(2)));
        boolean paired = !stem(first.cell(0)).isEmpty() && stem(first.cell(0)).equals(stem(first.cell(1)));
        return !isNumber(first.cell(0))
                && !isNumber(first.cell(1))
                && (numbered
                        || (overNumbers && first.cell(2).matches("\\p{L}.*"))
                        || (paired && rest.stream().noneMatch(row -> isNamedLike(first, row))));
    }

    /** An edge that touches no other, in a graph whose next edge does, and whose nodes are not named as the others are. */
    private static boolean couldBeHeader(Row first, List<Row> rest) {
        return first.cells().size() == 2
                && rest.size() > 1
                && standsAlone(first, rest)
                && !standsAlone(rest.getFirst(), rest.subList(1, rest.size()))
                && !(isNumber(first.cell(0)) && isNumber(rest.getFirst().cell(0)))
                && !isNamedLike(first, rest.getFirst());
    }

    private void addBelow(Row header, List<Row> rows) {
        int source = find(SOURCE, header);
        int target = find(TARGET, header);
        if (source < 0 || target < 0) {
            if (source > 0 || target == 0 || target > 1 || find(LATENCY, header) == 0 || find(LATENCY, header) == 1) {
                throw graph.error(
                        header.line(), "a heading must name the columns source and target, but has " + header.cells());
            }
            source = 0;
            target = 1;
        }
        List<String> names = new ArrayList<>(header.cells());
        names.set(source, "");
        names.set(target, "");
        graph.declare(names.stream().filter(name -> !name.isEmpty()).toList(), names.size() == 3);
        for (Row row : rows) {
            if (row.cells().equals(header.cells())) {
                throw graph.error(row.line(), "this line repeats the header");
            }
            add(row, source, target, names);
        }
    }

    /** {@code names} has one for each column, which is empty if the column is no attribute. */
    private void add(Row row, int source, int target, List<String> names) {
        if (row.cell(source).isEmpty()
                || row.cell(target).isEmpty()
                || row.cells().size() > names.size()) {
            throw graph.error(
                    row.line(), "an edge is two nodes and perhaps a latency, but this line has " + row.cells());
        }
        Map<String, String> attributes = new LinkedHashMap<>(lines.inBraces(row));
        for (int column = 0; column < row.cells().size(); column++) {
            if (!names.get(column).isEmpty()) {
                attributes.putIfAbsent(names.get(column), row.cell(column));
            }
        }
        graph.addEdge(row.line(), row.cell(source), row.cell(target), attributes);
    }

    private static boolean standsAlone(Row first, List<Row> rest) {
        List<String> names = List.of(first.cell(0), first.cell(1));
        return rest.stream().noneMatch(row -> names.contains(row.cell(0)) || names.contains(row.cell(1)));
    }

    /** Whether a row has a node such as {@code host3}, below {@code host1} and {@code host2}. */
    private static boolean isNamedLike(Row first, Row row) {
        return Stream.of(row.cell(0), row.cell(1))
                .anyMatch(node -> !stem(node).isEmpty() && stem(node).equals(stem(first.cell(0))));
    }

    private static String stem(String name) {
        String words = Headers.words(name);
        String stem = words.replaceFirst("( ?\\d+| \\p{L})$", "");
        return stem.equals(words) ? "" : stem;
    }

    private static boolean isNumber(String cell) {
        return NUMBER.matcher(cell).matches();
    }

    private static int find(Pattern name, Row row) {
        return IntStream.range(0, row.cells().size())
                .filter(column -> !isNumber(row.cell(column))
                        && name.matcher(Headers.words(row.cell(column))).matches())
                .findFirst()
                .orElse(-1);
    }
}

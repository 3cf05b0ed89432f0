package dev.nudge.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a list of edges, one on each line: two nodes and perhaps a latency. Columns are parted by tabs, semicolons, commas or
 * spaces, and may be quoted. Lines that start with {@code #} or {@code %} are comments. The first line may name the columns,
 * which may then be more and in any order. Or, above lines with latencies, it may give two counts, the nodes' first.
 */
final class EdgeList {
    private static final Pattern SOURCE = Pattern.compile("(?i)(source|src|from)([ _]?(node|id))*|node[ _]?[1a]");
    private static final Pattern TARGET =
            Pattern.compile("(?i)(target|dst|dest|destination|to)([ _]?(node|id))*|node[ _]?[2b]");
    private static final Pattern LATENCY = Pattern.compile("(?i)latency|delay");
    private static final Pattern BLANK_OR_COMMENT = Pattern.compile("[\\s,;\"]*|\\s*\"?[#%].*|sep=.");
    private static final Pattern LATE_COMMENT = Pattern.compile("\\s#(\\s[^\"]*)?$");
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");

    private record Row(int line, List<String> cells) {
        String at(int column) {
            return column >= 0 && column < cells.size() ? cells.get(column) : "";
        }
    }

    /** Where the parts of an edge are among a row's cells. Without a column for it, the latency's is -1. */
    private record Columns(int source, int target, int latency, int count) {
        static final Columns UNNAMED = new Columns(0, 1, 2, 3);

        /** Null if the cells are no heading. Of three columns, the one that is no node is the latency by any name. */
        static @Nullable Columns namedBy(List<String> cells) {
            int source = find(SOURCE, cells);
            int target = find(TARGET, cells);
            if (source < 0 || target < 0) {
                return null;
            }
            return new Columns(
                    source, target, cells.size() == 3 ? 3 - source - target : find(LATENCY, cells), cells.size());
        }

        private static int find(Pattern name, List<String> cells) {
            return IntStream.range(0, cells.size())
                    .filter(column -> name.matcher(cells.get(column)).matches())
                    .findFirst()
                    .orElse(-1);
        }
    }

    private final GraphBuilder graph;

    EdgeList(GraphBuilder graph) {
        this.graph = graph;
    }

    void read(String text) {
        List<Row> rows = rows(text.lines().toList());
        if (rows.isEmpty()) {
            return;
        }
        Row first = rows.getFirst();
        boolean counts = rows.size() > 1
                && first.cells().size() == 2
                && first.cells().stream().allMatch(cell -> cell.matches("\\d+"))
                && rows.stream().skip(1).allMatch(row -> row.cells().size() == 3);
        Columns named = Columns.namedBy(first.cells());
        if (named == null && Columns.find(LATENCY, first.cells()) >= 0) {
            throw graph.error(
                    first.line(), "a heading must name the columns source and target, but has " + first.cells());
        }
        rows.stream()
                .skip(counts || named != null ? 1 : 0)
                .forEach(row -> add(row, named != null ? named : Columns.UNNAMED));
        if (counts && !first.cells().getFirst().equals(Integer.toString(graph.nodeCount()))) {
            throw graph.error(
                    first.line(),
                    "this line alone has no latency, and does not start with the number of nodes, " + graph.nodeCount()
                            + "; give it a latency, or make it a comment with #");
        }
    }

    private void add(Row row, Columns columns) {
        String source = row.at(columns.source());
        String target = row.at(columns.target());
        if (source.isEmpty() || target.isEmpty() || row.cells().size() > columns.count()) {
            throw graph.error(
                    row.line(), "an edge is two nodes and perhaps a latency, but this line has " + row.cells());
        }
        if (SOURCE.matcher(source).matches() && TARGET.matcher(target).matches()) {
            throw graph.error(row.line(), "the names of the columns must be on the first line; start a title with #");
        }
        graph.addEdge(row.line(), source, target, row.at(columns.latency()));
    }

    private static List<Row> rows(List<String> lines) {
        List<Row> rows = new ArrayList<>();
        Pattern cell = null;
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i);
            if (!BLANK_OR_COMMENT.matcher(line).matches()) {
                line = LATE_COMMENT.matcher(line).replaceFirst("");
                cell = cell != null ? cell : cellPattern(line);
                rows.add(new Row(i + 1, cells(line.strip(), cell)));
            }
        }
        return rows;
    }

    /** Matches one cell and what ends it, with the separator that a file's first line has. */
    private static Pattern cellPattern(String line) {
        String bare = QUOTED.matcher(line.strip()).replaceAll("");
        String separator =
                Stream.of(";", ",").filter(bare::contains).findFirst().orElse("\\s+");
        // Names may hold spaces if tabs alone part the columns of a heading or an edge.
        boolean tabs = separator.equals("\\s+") && bare.split("\t+", -1).length > 2;
        return Pattern.compile("\\G *(?:\"((?:[^\"]|\"\")*+)\" *|(.*?))(?:" + (tabs ? "\t+" : separator) + "|$)");
    }

    private static List<String> cells(String line, Pattern cell) {
        List<String> cells = new ArrayList<>(3);
        for (Matcher found = cell.matcher(line); found.find() && found.start() < line.length(); ) {
            String quoted = found.group(1);
            cells.add((quoted != null ? quoted.replace("\"\"", "\"") : found.group(2)).strip());
        }
        // NetworkX writes {} for an edge without attributes.
        while (!cells.isEmpty() && (cells.getLast().isEmpty() || cells.getLast().equals("{}"))) {
            cells.removeLast();
        }
        return cells;
    }
}

package dev.nudge.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads a list of edges, one on each line: two nodes and perhaps a latency. Columns are parted by tabs, semicolons, commas or
 * spaces, and may be quoted. Lines that start with {@code #} or {@code %} are comments. The first line may name the columns,
 * or, above lines with latencies, give two counts of which the first is that of the nodes.
 */
final class EdgeList {
    private static final Pattern FIRST_HEADING =
            Pattern.compile("(?i)(source|src|from|start)([ _]?(node|id))*|node[ _]?[1a]");
    private static final Pattern SECOND_HEADING =
            Pattern.compile("(?i)(target|dst|dest|destination|to|end)([ _]?(node|id))*|node[ _]?[2b]");
    private static final Pattern BLANK_OR_COMMENT = Pattern.compile("[\\s,;\"]*|\\s*\"?[#%].*|sep=.");
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");

    private record Row(int line, List<String> cells) {}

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
        rows.stream().skip(counts || isHeading(first.cells()) ? 1 : 0).forEach(this::add);
        if (counts && !first.cells().getFirst().equals(Integer.toString(graph.nodeCount()))) {
            throw graph.error(
                    first.line(),
                    "this line alone has no latency, and does not start with the number of nodes, " + graph.nodeCount()
                            + "; give it a latency, or make it a comment with #");
        }
    }

    private void add(Row row) {
        List<String> cells = row.cells();
        if (cells.size() < 2 || cells.size() > 3 || cells.subList(0, 2).contains("")) {
            throw graph.error(row.line(), "an edge is two nodes and perhaps a latency, but this line has " + cells);
        }
        if (isHeading(cells)) {
            throw graph.error(row.line(), "the names of the columns must be on the first line; start a title with #");
        }
        graph.addEdge(row.line(), cells.get(0), cells.get(1), cells.size() > 2 ? cells.get(2) : "");
    }

    private static boolean isHeading(List<String> cells) {
        return cells.size() >= 2
                && FIRST_HEADING.matcher(cells.get(0)).matches()
                && SECOND_HEADING.matcher(cells.get(1)).matches();
    }

    private static List<Row> rows(List<String> lines) {
        List<Row> rows = new ArrayList<>();
        Pattern cell = null;
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i);
            if (!BLANK_OR_COMMENT.matcher(line).matches()) {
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
            if (quoted == null && found.group(2).startsWith("#")) {
                break;
            }
            cells.add((quoted != null ? quoted.replace("\"\"", "\"") : found.group(2)).strip());
        }
        // NetworkX writes {} for an edge without attributes.
        while (!cells.isEmpty() && (cells.getLast().isEmpty() || cells.getLast().equals("{}"))) {
            cells.removeLast();
        }
        return cells;
    }
}

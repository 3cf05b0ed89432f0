package dev.nudge.tools.report;

import java.text.NumberFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the report of a run on a fabric adds: flows by size, and the load on the links. */
public final class FabricSections {
    /** The member of {@code result.json} that holds the tables. */
    public static final String KEY = "fabric";

    private record Column(String key, String heading) {}

    private static final List<Column> HEADLINE = List.of(
            new Column("makespan", "makespan (ns)"),
            new Column("meanFinish", "mean finish (ns)"),
            new Column("packets", "packets"),
            new Column("retransmitted", "retransmitted"),
            new Column("trimmed", "trimmed"),
            new Column("dropped", "dropped"));

    /** Shown only if there are any. */
    private static final List<Column> OPEN =
            List.of(new Column("unfinished", "flows under way"), new Column("notStarted", "flows not started"));

    private static final List<Column> SIZES = List.of(
            new Column("upToBytes", "bytes, up to"),
            new Column("flows", "flows"),
            new Column("completionP50", "completion p50 (ns)"),
            new Column("completionP99", "p99"),
            new Column("completionMax", "max"),
            new Column("slowdownP50", "slowdown p50"),
            new Column("slowdownP99", "p99"),
            new Column("slowdownMax", "max"),
            new Column("retransmitted", "retransmitted"));

    private static final List<Column> LINKS = List.of(
            new Column("from", "from"),
            new Column("to", "to"),
            new Column("utilization", "utilization"),
            new Column("bytes", "bytes"),
            new Column("deepestQueue", "deepest queue (bytes)"),
            new Column("marked", "marked"),
            new Column("trimmed", "trimmed"),
            new Column("dropped", "dropped"));

    private FabricSections() {}

    /** The outputs to show at the top of the page; none for a run of any other model. */
    static Map<String, Object> figures(Map<String, Object> json) {
        Map<String, Object> figures = new LinkedHashMap<>();
        if (json.containsKey(KEY) && json.get("outputs") instanceof Map<?, ?> outputs) {
            HEADLINE.forEach(column -> figures.put(column.heading, cell(outputs, column.key)));
            OPEN.stream()
                    .filter(column -> outputs.get(column.key) instanceof Number count && count.longValue() > 0)
                    .forEach(column -> figures.put(column.heading, cell(outputs, column.key)));
        }
        return figures;
    }

    /** Adds nothing for a run of any other model. */
    static void addTo(Page page, Map<String, Object> json) {
        if (json.get(KEY) instanceof Map<?, ?> tables) {
            List<Map<?, ?>> sizes = rows(tables.get("sizes"));
            if (sizes.size() > 1) {
                page.charts(
                        "Flows by size",
                        List.of(bySize(sizes, "completion", "ns"), bySize(sizes, "slowdown", "times the ideal")));
            }
            table(page, "Completion time and slowdown of the flows that finished", SIZES, sizes);
            table(page, "Links by tier", LINKS, rows(tables.get("tiers")));
            // In an earlier release's result, "links" has the busiest.
            boolean hasWorst = tables.containsKey("busiestLinks");
            if (hasWorst) {
                table(page, "Worst links, by trims and drops and then by queue", LINKS, rows(tables.get("links")));
            }
            table(page, "Busiest links", LINKS, rows(tables.get(hasWorst ? "busiestLinks" : "links")));
        }
    }

    private static Page.Chart bySize(List<Map<?, ?>> sizes, String measure, String unit) {
        return new Page.Chart(
                measure,
                "bytes, up to",
                unit,
                IntStream.range(0, sizes.size()).boxed().toList(),
                sizes.stream().map(row -> brief(cell(row, "upToBytes"))).toList(),
                Stream.of("P50", "P99", "Max")
                        .map(rank -> new Page.Curve(
                                rank.toLowerCase(Locale.ROOT),
                                sizes.stream()
                                        .map(row -> cell(row, measure + rank))
                                        .toList()))
                        .toList());
    }

    /** A size in a few characters, as 33K or 2M. */
    private static String brief(Object bytes) {
        return bytes instanceof Number number
                ? NumberFormat.getCompactNumberInstance(Locale.US, NumberFormat.Style.SHORT)
                        .format(number)
                        .replace('B', 'G')
                : bytes.toString();
    }

    private static void table(Page page, String heading, List<Column> columns, List<Map<?, ?>> rows) {
        page.table(
                heading,
                columns.stream().map(Column::heading).toList(),
                rows.stream()
                        .map(row -> columns.stream()
                                .map(column -> cell(row, column.key))
                                .toList())
                        .toList());
    }

    private static List<Map<?, ?>> rows(@Nullable Object table) {
        return table instanceof List<?> rows
                ? rows.stream()
                        .filter(Map.class::isInstance)
                        .<Map<?, ?>>map(row -> (Map<?, ?>) row)
                        .toList()
                : List.of();
    }

    private static Object cell(Map<?, ?> row, String key) {
        Object value = row.get(key);
        return value == null ? "" : value;
    }
}

package dev.nudge.models.fabric;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.nudge.models.fabric.network.Fabric;
import dev.nudge.models.fabric.network.FlowLog;
import dev.nudge.models.fabric.network.Load;
import dev.nudge.models.fabric.topology.FatTree;
import dev.nudge.models.fabric.topology.FatTree.Socket;
import dev.nudge.models.fabric.topology.Tier;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * What a run did link by link and flow by flow. It is kept out of the outputs, where a sweep would make a column of every
 * number. Times are in nanoseconds.
 */
public final class Details {
    private static final int LINKS_LISTED = 20;

    private final Fabric fabric;

    /** The time over which a link's utilization is taken. */
    private final double span;

    /** When the run ended, in picoseconds. */
    private final long end;

    private record Link(Socket from, Socket to, Load load) {}

    Details(Fabric fabric, double span, long end) {
        this.end = end;
        this.fabric = fabric;
        this.span = span;
    }

    static double nanos(long picos) {
        return (double) picos / Tier.PICOS_PER_NANO;
    }

    /** Lists of rows of plain values: {@code sizes}, {@code tiers}, {@code links} (the worst) and {@code busiestLinks}. */
    public Map<String, List<Map<String, Object>>> tables() {
        List<Link> links = links();
        Comparator<Load> harm = Comparator.<Load>comparingLong(load -> load.trimmed() + load.dropped())
                .thenComparingLong(Load::deepestQueue)
                .thenComparingDouble(Load::busyTime);
        Map<String, List<Map<String, Object>>> tables = new LinkedHashMap<>();
        tables.put("sizes", sizes());
        tables.put("tiers", tiers(links));
        tables.put("links", greatest(links, harm));
        tables.put("busiestLinks", greatest(links, Comparator.comparingDouble(Load::busyTime)));
        return tables;
    }

    /** Writes every flow as CSV. */
    public void writeFlows(OutputStream out) throws IOException {
        FlowsCsv.write(fabric, end, out);
    }

    /** Writes each direction of every link as CSV. */
    public void writeLinks(OutputStream out) throws IOException {
        List<Link> links = links();
        out.write((String.join(",", row(links.getFirst()).keySet()) + "\n").getBytes(US_ASCII));
        for (Link link : links) {
            String line = row(link).values().stream()
                    .map(cell ->
                            cell instanceof Double share ? String.format(Locale.ROOT, "%.6f", share) : cell.toString())
                    .collect(Collectors.joining(",", "", "\n"));
            out.write(line.getBytes(US_ASCII));
        }
    }

    private List<Link> links() {
        List<Link> links = new ArrayList<>();
        fabric.forEachLink(
                (from, load) -> links.add(new Link(from, fabric.tree().peer(from), load)));
        return links;
    }

    private List<Map<String, Object>> greatest(List<Link> links, Comparator<Load> order) {
        return links.stream()
                .filter(link -> link.load.bytes() > 0)
                .sorted(Comparator.comparing(Link::load, order.reversed()))
                .limit(LINKS_LISTED)
                .map(this::row)
                .toList();
    }

    private Map<String, Object> row(Link link) {
        return row(link.from.device() + " port " + link.from.port(), link.to.device(), List.of(link));
    }

    /** Flows are grouped by the power of two that their size does not exceed. */
    private List<Map<String, Object>> sizes() {
        Map<Integer, List<FlowLog.Entry>> groups = fabric.flows()
                .collect(Collectors.groupingBy(
                        flow -> Long.numberOfLeadingZeros(Math.max(0, flow.bytes() - 1)),
                        TreeMap::new,
                        Collectors.toList()));
        return List.copyOf(groups.values()).reversed().stream()
                .map(Details::sizeRow)
                .toList();
    }

    private static Map<String, Object> sizeRow(List<FlowLog.Entry> flows) {
        Map<String, Object> row = new LinkedHashMap<>();
        row.put(
                "upToBytes",
                flows.stream().mapToLong(FlowLog.Entry::bytes).max().orElseThrow());
        row.put("flows", (long) flows.size());
        putPercentiles(row, "completion", flows.stream().mapToDouble(flow -> nanos(flow.finish() - flow.start())));
        putPercentiles(row, "slowdown", flows.stream().mapToDouble(FlowLog.Entry::slowdown));
        row.put(
                "retransmitted",
                flows.stream().mapToLong(FlowLog.Entry::retransmitted).sum());
        return row;
    }

    private static void putPercentiles(Map<String, Object> row, String name, DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        for (int percentile : new int[] {50, 99, 100}) {
            int rank = (int) Math.ceilDiv((long) sorted.length * percentile, 100);
            row.put(name + (percentile == 100 ? "Max" : "P" + percentile), sorted[rank - 1]);
        }
    }

    /** A row for each step of the way up and then down. */
    private List<Map<String, Object>> tiers(List<Link> links) {
        Map<Integer, List<Link>> steps =
                links.stream().collect(Collectors.groupingBy(Details::step, TreeMap::new, Collectors.toList()));
        return steps.values().stream()
                .map(step -> row(
                        step.getFirst().from.device().kind(),
                        step.getFirst().to.device().kind(),
                        step))
                .toList();
    }

    private static int step(Link link) {
        int tier = link.from.device().tier();
        return link.to.device().tier() > tier ? tier : 2 * FatTree.TIER_NAMES.size() - tier;
    }

    private Map<String, Object> row(Object from, Object to, List<Link> links) {
        List<Load> loads = links.stream().map(Link::load).toList();
        double busy = loads.stream().mapToDouble(Load::busyTime).average().orElseThrow() / Tier.PICOS_PER_NANO;
        Map<String, Object> row = new LinkedHashMap<>();
        row.put("from", from.toString());
        row.put("to", to.toString());
        row.put("utilization", span > 0 ? busy / span : 0);
        row.put("bytes", loads.stream().mapToLong(Load::bytes).sum());
        row.put(
                "deepestQueue",
                loads.stream().mapToLong(Load::deepestQueue).max().orElseThrow());
        row.put("marked", loads.stream().mapToLong(Load::marked).sum());
        row.put("trimmed", loads.stream().mapToLong(Load::trimmed).sum());
        row.put("dropped", loads.stream().mapToLong(Load::dropped).sum());
        return row;
    }
}

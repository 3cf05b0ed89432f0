package dev.nudge;

import dev.nudge.graph.GraphFile;
import dev.nudge.graph.LatencyColumn;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * A group's PEs joined to their neighbours by links in both directions. Each PE knows a neighbour by the name of a port.
 *
 * <pre>{@code
 * Topology<Double> grid = Topology.torus(model, cells, 8, 100);
 * cells.process(pe -> {
 *     pe.send(grid.out(pe.index(), "west"), 1.0);
 *     double fromTheEast = pe.readDouble(grid.in(pe.index(), "east"));
 * });
 * }</pre>
 *
 * @param <T> the payload type
 */
public final class Topology<T> {
    private record Port<T>(String name, int neighbour, Link<T> out, Link<T> in) {}

    private final Model model;
    private final Group group;
    private final long latency;

    /** By index, for a graph from a file. Otherwise a node's name is its index. */
    private List<String> nodes = List.of();

    private final List<List<Port<T>>> ports = new ArrayList<>();

    private Topology(Model model, Group group, long latency) {
        this.model = model;
        this.group = group;
        this.latency = latency;
        for (int index = 0; index < group.size(); index++) {
            ports.add(new ArrayList<>(4));
        }
    }

    /** A ring, with ports {@code left} and {@code right}. Indices rise to the right. */
    public static <T> Topology<T> ring(Model model, Group group, long latency) {
        Topology<T> ring = new Topology<>(model, group, latency);
        for (int index = 0; index < group.size(); index++) {
            ring.join(index, "right", (index + 1) % group.size(), "left");
        }
        return ring;
    }

    /** A grid filled row by row from the north-west, with ports {@code north}, {@code south}, {@code east} and {@code west}. */
    public static <T> Topology<T> mesh(Model model, Group group, int columns, long latency) {
        return grid(model, group, columns, latency, false);
    }

    /** A {@link #mesh} whose edges wrap round, so that every PE has all four ports. */
    public static <T> Topology<T> torus(Model model, Group group, int columns, long latency) {
        return grid(model, group, columns, latency, true);
    }

    /** A tree filled level by level from its root at index 0, with ports {@code parent}, {@code child0}, {@code child1}... */
    public static <T> Topology<T> tree(Model model, Group group, int children, long latency) {
        if (children < 1) {
            throw new InputException(
                    "the tree of \"" + group.name() + "\" needs at least 1 child a node, but has " + children);
        }
        return tree(model, group, index -> (index - 1) / children, latency);
    }

    /** A tree of any shape. {@code parentOf} gives a lower index for each index above 0. */
    public static <T> Topology<T> tree(Model model, Group group, IntUnaryOperator parentOf, long latency) {
        Topology<T> tree = new Topology<>(model, group, latency);
        int[] children = new int[group.size()];
        for (int index = 1; index < group.size(); index++) {
            int parent = parentOf.applyAsInt(index);
            if (parent < 0 || parent >= index) {
                throw new InputException(
                        "the parent of " + group.get(index).name() + " must have a lower index, but has " + parent);
            }
            tree.join(parent, "child" + children[parent]++, index, "parent");
        }
        return tree;
    }

    /** A hypercube, in which port {@code dim0}, {@code dim1}... leads to the index that differs in that bit. */
    public static <T> Topology<T> hypercube(Model model, Group group, long latency) {
        if (Integer.bitCount(group.size()) != 1) {
            throw new InputException(
                    "a hypercube needs a power of two of PEs, but \"" + group.name() + "\" has " + group.size());
        }
        Topology<T> cube = new Topology<>(model, group, latency);
        for (int bit = 0; 1 << bit < group.size(); bit++) {
            String port = "dim" + bit;
            for (int index = 0; index < group.size(); index++) {
                if ((index >> bit & 1) == 0) {
                    cube.join(index, port, index | 1 << bit, port);
                }
            }
        }
        return cube;
    }

    /** A graph of any shape, with no links until {@link #join} makes them. */
    public static <T> Topology<T> of(Model model, Group group) {
        return new Topology<>(model, group, 0);
    }

    /**
     * The graph in an edge list or a GraphML file, for which it declares a {@linkplain #group group} with a PE for each node.
     * A port has the name that the file gives to the neighbour. Nodes are indexed in order of value if all their names are
     * whole numbers, and otherwise in order of appearance.
     *
     * <p>An edge list has two nodes on each line, and perhaps a latency in ticks. Where columns or attributes have names, that
     * is the one named {@code latency} or {@code delay}, and the model gets a warning of any other that might be. Every edge is a
     * link each way. Several edges between two nodes count as one, with the least latency, and an edge from a node to itself as
     * none.
     *
     * @param latency the ticks of an edge that the file gives none
     */
    public static <T> Topology<T> read(Model model, String groupName, Path file, long latency) {
        return of(model, groupName, GraphFile.read(file, new LatencyColumn.Found(), latency, model::warn));
    }

    /**
     * As {@link #read(Model, String, Path, long)}, with the latencies in a column or attribute that the caller chooses. They are
     * rounded to the nearest tick.
     *
     * <pre>{@code
     * Topology.read(model, "router", file, 100, "delay_us", model.ticks(Duration.ofNanos(1000)));
     * }</pre>
     *
     * @param column its name; {@code $3} for the third in a file with no header; or {@code ""} to read none
     * @param ticksPerUnit the ticks for each 1 in that column
     */
    public static <T> Topology<T> read(
            Model model, String groupName, Path file, long latency, String column, double ticksPerUnit) {
        LatencyColumn named = new LatencyColumn.Named(column, ticksPerUnit);
        return of(model, groupName, GraphFile.read(file, named, latency, model::warn));
    }

    private static <T> Topology<T> of(Model model, String groupName, GraphFile graph) {
        Topology<T> topology = of(model, model.group(groupName, graph.nodes().size()));
        topology.nodes = graph.nodes();
        graph.edges().forEach(edge -> topology.joinByName(edge.one(), edge.other(), edge.latency()));
        return topology;
    }

    /**
     * Links two PEs both ways, and returns this topology. Each gets a port with the other's {@linkplain #node name}. It is an
     * error if it has that port already.
     */
    public Topology<T> join(int one, int other, long latency) {
        Pe from = group.get(one);
        Pe to = group.get(other);
        if (one == other || ports(one).contains(node(other))) {
            throw new InputException(
                    from.name() + (one == other ? " cannot be its own neighbour" : " is joined twice to " + to.name()));
        }
        joinByName(one, other, latency);
        return this;
    }

    /** The PEs that it joins. */
    public Group group() {
        return group;
    }

    /** The name that a file gave to the node at an index, or else the index as text. */
    public String node(int index) {
        return nodes.isEmpty() ? Integer.toString(index) : nodes.get(index);
    }

    /** The index of the neighbour at a port. */
    public int neighbour(int index, String port) {
        return port(index, port).neighbour();
    }

    /** The port by which a link reaches its receiver, so that a handler can tell where a message came from. */
    public String portOf(Link<?> link) {
        int index = link.to().index();
        for (Port<T> port : index < ports.size() ? ports.get(index) : List.<Port<T>>of()) {
            if (port.in().equals(link)) {
                return port.name();
            }
        }
        throw new IllegalArgumentException(
                "link \"" + link.name() + "\" is not of the topology of \"" + group.name() + "\"");
    }

    /** The names of the ports that a PE has. */
    public List<String> ports(int index) {
        return ports.get(index).stream().map(Port::name).toList();
    }

    /** The link on which a PE sends to the neighbour at a port. */
    public Link<T> out(int index, String port) {
        return port(index, port).out();
    }

    /** The link on which a PE hears from the neighbour at a port. */
    public Link<T> in(int index, String port) {
        return port(index, port).in();
    }

    private static <T> Topology<T> grid(Model model, Group group, int columns, long latency, boolean wraps) {
        int size = group.size();
        if (columns < 1 || size % columns != 0) {
            throw new InputException("the " + size + " PEs of \"" + group.name() + "\" do not fill rows of " + columns);
        }
        Topology<T> grid = new Topology<>(model, group, latency);
        for (int index = 0; index < size; index++) {
            int column = index % columns;
            if (wraps || column + 1 < columns) {
                grid.join(index, "east", index - column + (column + 1) % columns, "west");
            }
            if (wraps || index + columns < size) {
                grid.join(index, "south", (index + columns) % size, "north");
            }
        }
        return grid;
    }

    private void join(int one, String itsPort, int other, String othersPort) {
        join(one, itsPort, other, othersPort, latency);
    }

    private void joinByName(int one, int other, long latency) {
        join(one, node(other), other, node(one), latency);
    }

    private void join(int one, String itsPort, int other, String othersPort, long latency) {
        Link<T> there = model.link(group.get(one), group.get(other), latency);
        Link<T> back = model.link(group.get(other), group.get(one), latency);
        ports.get(one).add(new Port<>(itsPort, other, there, back));
        ports.get(other).add(new Port<>(othersPort, one, back, there));
    }

    private Port<T> port(int index, String name) {
        for (Port<T> port : ports.get(index)) {
            if (port.name().equals(name)) {
                return port;
            }
        }
        throw new IllegalArgumentException(
                group.get(index).name() + " has no port \"" + name + "\"; its ports are " + ports(index));
    }
}

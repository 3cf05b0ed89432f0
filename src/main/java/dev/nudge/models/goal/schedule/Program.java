package dev.nudge.models.goal.schedule;

import java.util.stream.Stream;

/** What one rank does: a graph of operations, which other ranks may share, with this rank's peers and lengths of calcs. */
public final class Program {
    /** The line of a block that is not from a text file. */
    static final long NO_LINE = 0;

    /** That of a rank with no block. */
    static final Program IDLE = new Program(0, NO_LINE, OperationGraph.EMPTY, new int[0], 0);

    final int rank;

    /** Where the block starts. */
    final long line;

    private final OperationGraph graph;

    /** From {@code base}, by ordinal: a message's peer, or the low 31 bits of a calc's length. The graph has the rest. */
    private final int[] operands;

    private final int base;

    Program(int rank, long line, OperationGraph graph, int[] operands, int base) {
        this.rank = rank;
        this.line = line;
        this.graph = graph;
        this.operands = operands;
        this.base = base;
    }

    /** Corrects the line numbers of a program that was read from the middle of a file. */
    Program shifted(long lines) {
        return new Program(rank, line + lines, graph, operands, base);
    }

    public OperationGraph graph() {
        return graph;
    }

    /** The destination of a send, or the source of a receive. */
    public int peer(int op) {
        return operands[base + graph.ordinal(op)];
    }

    /** How long a calc takes. */
    public long length(int op) {
        return graph.size(op) | operands[base + graph.ordinal(op)];
    }

    /** As in an error: {@code r3 (recv 8b from 2 tag 0, line 17)}. */
    public String describe(int op) {
        String tag = " tag " + (graph.tag(op) == OperationGraph.ANY ? "-1" : Long.toUnsignedString(graph.tag(op)));
        String text = switch (graph.kind(op)) {
            case OperationGraph.SEND -> "send " + graph.size(op) + "b to " + peer(op) + tag;
            case OperationGraph.RECV -> "recv " + graph.size(op) + "b from " + peer(op) + tag;
            default -> "calc " + length(op);
        };
        int ordinal = graph.ordinal(op);
        String label = graph.metadata.labels().of(ordinal);
        String where = line == NO_LINE ? "operation " + (ordinal + 1) + " of rank " + rank : "line " + lineOf(ordinal);
        return (label.isEmpty() ? "" : label + " ") + "(" + text + ", " + where + ")";
    }

    /** A line for each label that a dependency refers to and that several operations have. */
    public Stream<String> describeRepeatedLabels() {
        return graph.metadata.repeatedLabels().stream()
                .map(repeat ->
                        "rank " + rank + " has \"" + graph.metadata.labels().of(repeat.first()) + "\" on line "
                                + lineOf(repeat.first()) + " and again on line " + lineOf(repeat.second()));
    }

    private long lineOf(int ordinal) {
        return line + graph.metadata.lines()[ordinal];
    }
}

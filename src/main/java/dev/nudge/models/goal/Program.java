package dev.nudge.models.goal;

/**
 * One rank's operations and their dependencies, immutable and flat. An operation is four longs:
 *
 * <pre>
 *   0  bytes, or a calc's length
 *   1  peer (32 bits) | tag (32)
 *   2  the number of operations that it waits for (32) | nic (8) | cpu (8) | kind (2)
 *   3  where its dependents start in {@code edges} (32) | line, counted from the block's (32)
 * </pre>
 *
 * An edge is the dependent's index, doubled, plus one if it waits only for the start.
 */
final class Program {
    /** Kinds, in the order in which operations that are released together are created. */
    static final int SEND = 0;

    static final int RECV = 1;
    static final int CALC = 2;

    static final int ANY = -1;
    static final int WORDS = 4;

    /** That of a rank with no block. */
    static final Program IDLE = new Program(0, 0, new long[0], new int[0], new Labels().finish(new long[0]));

    final int rank;
    final int cpus;
    final int nics;
    final long largestSend;

    private final long[] operations;
    private final int[] edges;
    private final Labels.Names labels;
    private long line;

    Program(int rank, long line, long[] operations, int[] edges, Labels.Names labels) {
        this.rank = rank;
        this.line = line;
        this.operations = operations;
        this.edges = edges;
        this.labels = labels;
        int cpu = 0;
        int nic = 0;
        long largest = -1;
        for (int op = 0; op < size(); op++) {
            cpu = Math.max(cpu, cpu(op));
            nic = Math.max(nic, nic(op));
            largest = Math.max(largest, kind(op) == SEND ? amount(op) : -1);
        }
        cpus = cpu + 1;
        nics = nic + 1;
        largestSend = largest;
    }

    /** Corrects the line numbers of a program that was read from the middle of a file, before it is shared. */
    void shiftLines(long lines) {
        line += lines;
    }

    long line() {
        return line;
    }

    int size() {
        return operations.length / WORDS;
    }

    long amount(int op) {
        return operations[op * WORDS];
    }

    int peer(int op) {
        return (int) (operations[op * WORDS + 1] >> 32);
    }

    int tag(int op) {
        return (int) operations[op * WORDS + 1];
    }

    int kind(int op) {
        return (int) operations[op * WORDS + 2] & 3;
    }

    int cpu(int op) {
        return (int) (operations[op * WORDS + 2] >> 2) & 0xFF;
    }

    int nic(int op) {
        return (int) (operations[op * WORDS + 2] >> 10) & 0xFF;
    }

    int requirements(int op) {
        return (int) (operations[op * WORDS + 2] >> 32);
    }

    int firstEdge(int op) {
        return op == size() ? edges.length : (int) (operations[op * WORDS + 3] >> 32);
    }

    int dependent(int edge) {
        return edges[edge] >>> 1;
    }

    boolean waitsOnlyForStart(int edge) {
        return (edges[edge] & 1) == 1;
    }

    /** As in a message: {@code r3 (recv 8b from 2 tag 0, line 17)}. */
    String describe(int op) {
        String tag = " tag " + (tag(op) == ANY ? "-1" : Integer.toUnsignedString(tag(op)));
        String text = switch (kind(op)) {
            case SEND -> "send " + amount(op) + "b to " + peer(op) + tag;
            case RECV -> "recv " + amount(op) + "b from " + peer(op) + tag;
            default -> "calc " + amount(op);
        };
        String label = labels.of(op);
        return (label.isEmpty() ? "" : label + " ") + "(" + text + ", line " + (line + (int) operations[op * WORDS + 3])
                + ")";
    }
}

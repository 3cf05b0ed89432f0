package dev.nudge.models.goal;

import java.util.stream.IntStream;

/**
 * One rank's operations, in the order of the file, each followed by the edges to its dependents. So a rank at work reads
 * one stream of memory. An operation is named by its offset from the first.
 *
 * <pre>
 *   HEAD    nic (8 bits) | cpu (8) | kind (2)
 *   AMOUNT  bytes, or a calc's length: two words
 *   PEER
 *   TAG
 *   JOIN    the index of the counter of what it waits for, or {@link #NO_JOIN} if that is at most one operation
 *   NEXT    the next operation, and so the end of its edges
 *   EDGES   for each dependent, its offset doubled, plus one if it waits only for the start
 * </pre>
 */
final class Program {
    /** Kinds, in the order in which operations that are released together are created. */
    static final int SEND = 0;

    static final int RECV = 1;
    static final int CALC = 2;

    static final int ANY = -1;
    static final int NO_JOIN = -1;

    static final int HEAD = 0;
    static final int AMOUNT = 1;
    static final int PEER = 3;
    static final int TAG = 4;
    static final int JOIN = 5;
    static final int NEXT = 6;
    static final int EDGES = 7;

    /** That of a rank with no block. */
    static final Program IDLE = new Block().idle();

    /**
     * What a run needs only at its start, or for a message.
     *
     * @param roots the operations that wait for nothing
     * @param joins how many operations each counter waits for
     * @param lines each operation's, counted from the block's
     */
    record Outline(int[] roots, int[] joins, int[] lines, Labels.Names labels) {}

    final int rank;
    final int cpus;
    final int nics;
    final long largestSend;
    final Outline outline;

    private final int[] words;
    private final int base;
    private final int length;
    private long line;

    Program(int rank, long line, int[] words, int base, int length, Outline outline) {
        this.rank = rank;
        this.line = line;
        this.words = words;
        this.base = base;
        this.length = length;
        this.outline = outline;
        int cpu = 0;
        int nic = 0;
        long largest = -1;
        for (int op = 0; op < length; op = next(op)) {
            cpu = Math.max(cpu, cpu(op));
            nic = Math.max(nic, nic(op));
            largest = Math.max(largest, kind(op) == SEND ? amount(op) : -1);
        }
        cpus = cpu + 1;
        nics = nic + 1;
        largestSend = largest;
    }

    static int head(int kind, int cpu, int nic) {
        return nic << 10 | cpu << 2 | kind;
    }

    /** Corrects the line numbers of a program that was read from the middle of a file, before it is shared. */
    void shiftLines(long lines) {
        line += lines;
    }

    long line() {
        return line;
    }

    /** The number of operations. */
    int size() {
        return outline.lines().length;
    }

    /** Above every operation's offset. */
    int length() {
        return length;
    }

    IntStream operations() {
        return IntStream.iterate(0, op -> op < length, this::next);
    }

    long amount(int op) {
        return (long) words[base + op + AMOUNT] << 32 | Integer.toUnsignedLong(words[base + op + AMOUNT + 1]);
    }

    int peer(int op) {
        return words[base + op + PEER];
    }

    int tag(int op) {
        return words[base + op + TAG];
    }

    int kind(int op) {
        return words[base + op + HEAD] & 3;
    }

    int cpu(int op) {
        return words[base + op + HEAD] >> 2 & 0xFF;
    }

    int nic(int op) {
        return words[base + op + HEAD] >> 10;
    }

    int join(int op) {
        return words[base + op + JOIN];
    }

    int next(int op) {
        return words[base + op + NEXT];
    }

    /** The edges of an operation are those from {@code op + EDGES} up to {@code next(op)}. */
    int dependent(int edge) {
        return words[base + edge] >>> 1;
    }

    boolean waitsOnlyForStart(int edge) {
        return (words[base + edge] & 1) == 1;
    }

    /** As in a message: {@code r3 (recv 8b from 2 tag 0, line 17)}. */
    String describe(int op) {
        String tag = " tag " + (tag(op) == ANY ? "-1" : Integer.toUnsignedString(tag(op)));
        String text = switch (kind(op)) {
            case SEND -> "send " + amount(op) + "b to " + peer(op) + tag;
            case RECV -> "recv " + amount(op) + "b from " + peer(op) + tag;
            default -> "calc " + amount(op);
        };
        int nth = (int) operations().takeWhile(earlier -> earlier < op).count();
        String label = outline.labels().of(nth);
        return (label.isEmpty() ? "" : label + " ") + "(" + text + ", line " + (line + outline.lines()[nth]) + ")";
    }
}

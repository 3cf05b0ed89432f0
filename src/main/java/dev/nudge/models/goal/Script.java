package dev.nudge.models.goal;

import java.util.stream.IntStream;

/**
 * All of a block but whom it talks to and how long it computes. The ranks of a parallel program tend to differ in nothing
 * else, and then share one script, which stays in the cache.
 *
 * <p>Operations are in the order of the file, each followed by the edges to its dependents, so a rank at work reads one
 * stream of memory. An operation is named by its offset.
 *
 * <pre>
 *   HEAD     nic (8 bits) | cpu (8) | kind (2)
 *   SIZE     bytes, or the bits of a calc's length that are too high for a {@link Program}: two words
 *   TAG
 *   ORDINAL  how many operations come before it
 *   JOIN     the index of the counter of what it waits for, or {@link #NO_JOIN} if that is at most one operation
 *   NEXT     the next operation, and so the end of its edges
 *   EDGES    for each dependent, by kind and then by offset: that offset doubled, plus one if it waits only for the start
 * </pre>
 */
final class Script {
    /** Kinds, in the order in which operations that are released together are created. */
    static final int SEND = 0;

    static final int RECV = 1;
    static final int CALC = 2;

    static final int ANY = -1;
    static final int NO_JOIN = -1;

    static final int HEAD = 0;
    static final int SIZE = 1;
    static final int TAG = 3;
    static final int ORDINAL = 4;
    static final int JOIN = 5;
    static final int NEXT = 6;
    static final int EDGES = 7;

    static final Script EMPTY =
            new Script(new int[0], new Outline(new int[0], new int[0], new int[0], new Labels().names(new long[0])));

    /**
     * What a run needs only at its start, or for a message.
     *
     * @param roots the operations that wait for nothing, in the order of edges
     * @param joins how many operations each counter waits for
     * @param lines by ordinal, counted from the block's
     */
    record Outline(int[] roots, int[] joins, int[] lines, Labels.Names labels) {}

    final int cpus;
    final int nics;
    final long largestSend;
    final Outline outline;

    private final int[] words;

    Script(int[] words, Outline outline) {
        this.words = words;
        this.outline = outline;
        int cpu = 0;
        int nic = 0;
        long largest = -1;
        for (int op = 0; op < words.length; op = next(op)) {
            cpu = Math.max(cpu, cpu(op));
            nic = Math.max(nic, nic(op));
            largest = Math.max(largest, kind(op) == SEND ? size(op) : -1);
        }
        cpus = cpu + 1;
        nics = nic + 1;
        largestSend = largest;
    }

    static int head(int kind, int cpu, int nic) {
        return nic << 10 | cpu << 2 | kind;
    }

    static int kindIn(int head) {
        return head & 3;
    }

    int operationCount() {
        return outline.lines().length;
    }

    /** Above every operation's offset. */
    int length() {
        return words.length;
    }

    IntStream operations() {
        return IntStream.iterate(0, op -> op < words.length, this::next);
    }

    int kind(int op) {
        return kindIn(words[op + HEAD]);
    }

    int cpu(int op) {
        return words[op + HEAD] >> 2 & 0xFF;
    }

    int nic(int op) {
        return words[op + HEAD] >> 10;
    }

    long size(int op) {
        return (long) words[op + SIZE] << 32 | Integer.toUnsignedLong(words[op + SIZE + 1]);
    }

    int tag(int op) {
        return words[op + TAG];
    }

    int ordinal(int op) {
        return words[op + ORDINAL];
    }

    int join(int op) {
        return words[op + JOIN];
    }

    int next(int op) {
        return words[op + NEXT];
    }

    /** The edges of an operation are those from {@code op + EDGES} up to {@code next(op)}. */
    int dependent(int edge) {
        return words[edge] >>> 1;
    }

    boolean waitsOnlyForStart(int edge) {
        return (words[edge] & 1) == 1;
    }
}

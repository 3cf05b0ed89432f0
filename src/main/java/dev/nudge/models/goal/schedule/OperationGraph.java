package dev.nudge.models.goal.schedule;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A rank's operations and their dependencies, without the peers of its messages and the lengths of its calcs, which are in
 * its {@link Program}. The ranks of a parallel program tend to differ in nothing else, and then share one graph, which
 * stays in the cache.
 *
 * <p>Operations are in the order of the file, each followed by the edges to its dependents, so a running rank reads one
 * stream of memory. An operation is named by its offset. Messages carry offsets, so the layout is part of a run's digest.
 *
 * <pre>
 *   HEAD     nic (8 bits) | cpu (8) | kind (2)
 *   SIZE     bytes, or the bits of a calc's length that are too high for a {@link Program}: two words
 *   TAG      the tag if it fits, and otherwise {@link #FIRST_WIDE_TAG} less its index among the wide tags
 *   ORDINAL  how many operations come before it
 *   JOIN     the index of the counter of what it waits for, or {@link #NO_JOIN} if that is at most one operation
 *   NEXT     the next operation, and so the end of its edges
 *   EDGES    for each dependent, by kind and then by offset: that offset doubled, plus one if it waits only for the start
 * </pre>
 */
public final class OperationGraph {
    /** Kinds, in the order in which operations that are released together are created. */
    public static final int SEND = 0;

    public static final int RECV = 1;
    public static final int CALC = 2;

    /** As the source or the tag of a receive, this fits every message. */
    public static final int ANY = -1;

    public static final int NO_JOIN = -1;

    static final int HEAD = 0;
    static final int SIZE = 1;
    static final int TAG = 3;
    static final int ORDINAL = 4;
    static final int JOIN = 5;
    static final int NEXT = 6;
    public static final int EDGES = 7;

    static final int FIRST_WIDE_TAG = -2;

    static final OperationGraph EMPTY = new OperationGraph(
            new int[0],
            new long[0],
            new Metadata(new int[0], new int[0], new int[0], new Labels().names(new long[0]), List.of()));

    /** Two operations, by ordinal, that have a label to which a dependency refers. */
    record RepeatedLabel(int first, int second) {}

    /**
     * What a run needs only at its start, or for an error or a warning.
     *
     * @param roots the operations that wait for nothing, in the order of edges
     * @param joins how many operations each counter waits for
     * @param lines by ordinal, counted from the block's
     */
    record Metadata(int[] roots, int[] joins, int[] lines, Labels.Names labels, List<RepeatedLabel> repeatedLabels) {}

    final long largestSend;
    final Metadata metadata;

    private final int cpus;
    private final int[] words;
    private final long[] wideTags;

    OperationGraph(int[] words, long[] wideTags, Metadata metadata) {
        this.wideTags = wideTags;
        this.words = words;
        this.metadata = metadata;
        int cpu = 0;
        long largest = -1;
        for (int op = 0; op < words.length; op = next(op)) {
            cpu = Math.max(cpu, cpu(op));
            largest = Math.max(largest, kind(op) == SEND ? size(op) : -1);
        }
        cpus = cpu + 1;
        largestSend = largest;
    }

    static int head(int kind, int cpu, int nic) {
        return nic << 10 | cpu << 2 | kind;
    }

    static int kindIn(int head) {
        return head & 3;
    }

    /** One more than the highest CPU that an operation names. */
    public int cpus() {
        return cpus;
    }

    /** The operations that wait for nothing, in the order in which they are created. */
    public int[] roots() {
        return metadata.roots().clone();
    }

    /** A new array of counters, by {@linkplain #join join}: how many operations each waits for. */
    public int[] newJoinCounters() {
        return metadata.joins().clone();
    }

    public int operationCount() {
        return metadata.lines().length;
    }

    /** Above every operation's offset. */
    public int length() {
        return words.length;
    }

    public IntStream operations() {
        return IntStream.iterate(0, op -> op < words.length, this::next);
    }

    public int kind(int op) {
        return kindIn(words[op + HEAD]);
    }

    public int cpu(int op) {
        return words[op + HEAD] >> 2 & 0xFF;
    }

    public int nic(int op) {
        return words[op + HEAD] >> 10;
    }

    public long size(int op) {
        return (long) words[op + SIZE] << 32 | Integer.toUnsignedLong(words[op + SIZE + 1]);
    }

    /** Any 64 bits. */
    public long tag(int op) {
        int tag = words[op + TAG];
        return tag > FIRST_WIDE_TAG ? tag : wideTags[FIRST_WIDE_TAG - tag];
    }

    int ordinal(int op) {
        return words[op + ORDINAL];
    }

    public int join(int op) {
        return words[op + JOIN];
    }

    public int next(int op) {
        return words[op + NEXT];
    }

    /** The edges of an operation are those from {@code op + EDGES} up to {@code next(op)}. */
    public int dependent(int edge) {
        return words[edge] >>> 1;
    }

    public boolean waitsOnlyForStart(int edge) {
        return (words[edge] & 1) == 1;
    }
}

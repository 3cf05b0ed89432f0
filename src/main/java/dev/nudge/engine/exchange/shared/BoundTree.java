package dev.nudge.engine.exchange.shared;

import org.agrona.concurrent.AtomicBuffer;

/**
 * The least of many writers' bounds, each of which only rises. A writer stores its own bound in a leaf, and carries the
 * minimum of its siblings upwards for as long as that raises a node. Readers load the root alone. So the least bound costs
 * each worker a few cache lines, however many workers there are.
 *
 * <p>Siblings share a line on purpose: the writer has to own it for its store, and then has all of them. Every access is
 * volatile, so that of two writers who store at once, at least one loads the other's bound.
 */
public final class BoundTree {
    /** So many bounds fill a cache line. */
    public static final int WIDEST = 8;

    private final int fanIn;

    /** By level, from the leaves up to the root: how many nodes it has, and where it starts. */
    private final int[] nodes;

    private final int[] starts;
    private final int root;
    private final AtomicBuffer buffer;

    /** A tree whose nodes have from 2 to {@link #WIDEST} children. */
    public BoundTree(Memory memory, int writers, int fanIn) {
        this.fanIn = fanIn;
        int levels = 1;
        for (int count = writers; count > 1; count = Math.ceilDiv(count, fanIn)) {
            levels++;
        }
        nodes = new int[levels];
        starts = new int[levels];
        nodes[0] = writers;
        for (int level = 1; level < levels; level++) {
            nodes[level] = Math.ceilDiv(nodes[level - 1], fanIn);
            starts[level] = starts[level - 1] + nodes[level] * Memory.LINE;
        }
        root = starts[levels - 1];
        buffer = memory.allocate(root + Memory.LINE);
    }

    /** Raises a writer's bound, after the messages that it covers have been published. Returns whether the least rose. */
    public boolean raise(int writer, long bound) {
        buffer.putLongVolatile(offset(0, writer), bound);
        for (int level = 1, node = writer / fanIn; level < nodes.length; level++, node /= fanIn) {
            // Whoever put a higher value there carries that one on.
            if (!raiseNode(offset(level, node), leastChild(level, node))) {
                return false;
            }
        }
        return true;
    }

    /** The least bound; 0 until every writer has raised its own. Load it before the rings' tails. */
    public long least() {
        // Each value on the way here was loaded before the next was stored, so this follows every writer's messages.
        return buffer.getLongVolatile(root);
    }

    private long leastChild(int level, int node) {
        long least = Long.MAX_VALUE;
        int end = Math.min(nodes[level - 1], (node + 1) * fanIn);
        for (int child = node * fanIn; child < end; child++) {
            least = Math.min(least, buffer.getLongVolatile(offset(level - 1, child)));
        }
        return least;
    }

    private boolean raiseNode(int at, long bound) {
        for (long old = buffer.getLongVolatile(at); old < bound; old = buffer.getLongVolatile(at)) {
            if (buffer.compareAndSetLong(at, old, bound)) {
                return true;
            }
        }
        return false;
    }

    private int offset(int level, int node) {
        return starts[level] + node / fanIn * Memory.LINE + node % fanIn * Long.BYTES;
    }
}

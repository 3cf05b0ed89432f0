package dev.nudge.engine.platform;

import org.jspecify.annotations.Nullable;

/**
 * Heap that is set aside, so that a run which fills the rest can still end and say why.
 *
 * <p>It has two halves. The first frees whatever waits for memory, as the JDK does when it wakes a virtual thread, but a
 * worker that has yet to see the stop may use it all. The second is kept until the workers have stopped.
 */
public final class HeapReserve {
    /** G1 allocates only from whole free regions, of 1 to 32 MB and under 1/1024 of the heap. Each half covers two. */
    private static final int SHARE = 256;

    private static final int LEAST = 2 << 20;
    private static final int MOST = 64 << 20;

    /** Keeps an array's header from spilling into a further region. */
    private static final int HEADER = 64;

    private static byte @Nullable [] first;
    private static byte @Nullable [] second;

    private HeapReserve() {}

    /** Sets the heap aside, unless that is done already. */
    public static synchronized void keep() {
        int size = Math.clamp(Long.highestOneBit(Runtime.getRuntime().totalMemory() / SHARE), LEAST, MOST) - HEADER;
        if (second == null || second.length < size) {
            second = new byte[size];
        }
        if (first == null || first.length < size) {
            first = new byte[size];
        }
    }

    /** Keeps up with a heap that has grown. It does not take back what another run is using to end. */
    public static synchronized void grow() {
        if (first != null) {
            keep();
        }
    }

    public static synchronized void releaseHalf() {
        first = null;
    }

    /** It collects at once. A collector that has been thrashing may refuse an allocation even though it then finds room. */
    public static synchronized void releaseAll() {
        first = null;
        second = null;
        System.gc();
    }
}

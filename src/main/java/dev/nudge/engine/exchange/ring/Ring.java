package dev.nudge.engine.exchange.ring;

import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The FIFO from one worker to another. It starts with no memory, and is a chain of ever larger {@link Segment}s, of which
 * the writer uses only the last. Objects cannot go off-heap: they travel beside it, in the same order as their records.
 */
final class Ring {
    final int from;
    final int to;

    /** Made by the writer when it first sends. Volatile, and written before any bound that covers a record in it. */
    volatile @Nullable Segment first;

    /** Made by the writer for the first object, and so before the release of a tail that covers the object's record. */
    @Nullable
    Queue<Object> objects;

    Ring(int from, int to) {
        this.from = from;
        this.to = to;
    }
}

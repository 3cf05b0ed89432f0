package dev.nudge.engine.kernel.process;

import java.util.ArrayDeque;

/**
 * The arrays that mailboxes last gave up. Batches of messages that move from process to process then keep to a few
 * arrays, which stay in the cache, where they would leave a large one behind in every mailbox.
 */
final class ArrayPool {
    private static final int MOST = 16;

    private final ArrayDeque<long[]> spares = new ArrayDeque<>(0);

    /** A spare that is too small is dropped, so those in use grow to fit. */
    long[] take(int least) {
        long[] spare = spares.pollFirst();
        return spare != null && spare.length >= least ? spare : new long[least];
    }

    void give(long[] array) {
        if (spares.size() < MOST) {
            spares.addFirst(array);
        }
    }
}

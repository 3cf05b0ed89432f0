package dev.nudge.kernel;

/**
 * The array that a mailbox last gave up. A batch of messages that moves from process to process then keeps to a couple
 * of arrays, which stay in the cache, where it would leave a large one behind in every mailbox.
 */
final class Spares {
    private static final long[] NONE = {};

    private long[] spare = NONE;

    long[] take(int least) {
        if (spare.length < least) {
            return new long[least];
        }
        long[] taken = spare;
        spare = NONE;
        return taken;
    }

    void give(long[] array) {
        if (array.length > spare.length) {
            spare = array;
        }
    }
}

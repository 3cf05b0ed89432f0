package dev.nudge.models.goal;

/**
 * Room for many programs in few arrays. An array of its own would have each program's length, which every access checks,
 * on another page from the operation in hand, and thousands of ranks already outnumber the entries of the TLB.
 */
final class Slabs {
    private static final int SLAB = 1 << 16;

    private int[] words = {};
    private int used;

    /** Reserves some zeroed words, and returns their offset in what {@link #words} now returns. */
    int reserve(int length) {
        if (length > words.length - used) {
            words = new int[length > SLAB / 4 ? length : SLAB / Math.max(1, length) * length];
            used = 0;
        }
        used += length;
        return used - length;
    }

    int[] words() {
        return words;
    }
}

package dev.nudge.models.goal;

/**
 * Room for many programs in few arrays. An array of its own would have each program's length, which every access checks,
 * on another page from the operation in hand, and thousands of ranks already outnumber the entries of the TLB.
 */
final class Slabs {
    private static final int SLAB = 1 << 16;

    /** Zeroed words, from an offset. */
    record Room(int[] words, int base) {}

    private int[] slab = {};
    private int used;

    Room reserve(int length) {
        if (length > SLAB / 4) {
            return new Room(new int[length], 0);
        }
        if (length > slab.length - used) {
            // Ranks tend to be alike, so this leaves nothing over.
            slab = new int[SLAB / length * length];
            used = 0;
        }
        used += length;
        return new Room(slab, used - length);
    }
}

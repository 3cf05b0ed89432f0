package dev.nudge.kernel;

import static dev.nudge.run.Event.ORIGIN;
import static dev.nudge.run.Event.ROUTE;
import static dev.nudge.run.Event.TIME;
import static dev.nudge.run.Event.WORDS;

import dev.nudge.run.Event;
import java.util.Arrays;

/**
 * Puts one bucket's events in order, in linear time and with few branches that the processor can mispredict.
 *
 * <p>Events do not move. Each has a key: its offset in the low 31 bits, and above that its distance from the least in
 * the field being sorted. Keys are dealt into about twice as many bins as there are events, which leaves them nearly in
 * order. Those still equal are sorted the same way by the next field: time, then place, then origin.
 */
final class BucketSorter {
    private static final int OFFSET_BITS = 31;
    private static final int RANK_BITS = 32;
    private static final int MOST_BIN_BITS = 16;

    /** So few events are sorted by plain comparison. */
    private static final int FEW = 6;

    /** A bin with more would make the insertion sort quadratic. */
    private static final int CROWDED = 24;

    private long[] keys = {};
    private long[] dealt = {};
    private int[] bins = {};

    /** Sorts a list, and returns its length. */
    int sort(Chunks chunks, int list) {
        int count = 0;
        for (int tail = list; tail != Chunks.EMPTY; tail = chunks.rest(tail)) {
            int start = Chunks.chunkStart(tail);
            if (count + (tail - start) / WORDS > keys.length) {
                keys = Arrays.copyOf(keys, Math.max(64, 2 * keys.length));
                dealt = new long[keys.length];
            }
            long[] found = keys;
            for (int at = start; at < tail; at += WORDS) {
                found[count++] = at;
            }
        }
        sort(chunks.words(), 0, count, TIME);
        return count;
    }

    /** The offset of the event at a rank in the last list sorted. */
    int offset(int rank) {
        return offsetIn(keys[rank]);
    }

    private void sort(long[] events, int from, int to, int field) {
        if (to - from <= FEW) {
            compareAndInsert(events, from, to);
            return;
        }
        int spread = gather(events, from, to, field);
        if (spread == 0) {
            sort(events, from, to, after(field));
            return;
        }
        int rankBits = Math.min(spread, RANK_BITS);
        int binBits = Math.min(rankBits, Math.min(MOST_BIN_BITS, Integer.SIZE + 1 - Integer.numberOfLeadingZeros(to - from - 1)));
        int binShift = OFFSET_BITS + rankBits - binBits;
        boolean crowded = deal(from, to, binShift, 1 << binBits);
        if (crowded) {
            System.arraycopy(dealt, from, keys, from, to - from);
        } else {
            insert(from, to);
        }
        int sortedShift = crowded ? binShift : OFFSET_BITS;
        boolean fieldDone = spread == rankBits && sortedShift == OFFSET_BITS;
        sortTies(events, from, to, sortedShift, fieldDone ? after(field) : field);
    }

    /** Makes the keys for a field, and returns the number of bits in the distance from its least to its greatest. */
    private int gather(long[] events, int from, int to, int field) {
        long[] keyed = keys;
        long[] values = dealt;
        int skip = field == ROUTE ? Event.PLACE_SHIFT : 0;
        long least = Long.MAX_VALUE;
        long greatest = Long.MIN_VALUE;
        for (int i = from; i < to; i++) {
            // Flipping the sign makes unsigned words compare as signed ones.
            long value = (events[offsetIn(keyed[i]) + field] >>> skip) ^ Long.MIN_VALUE;
            values[i] = value;
            least = Math.min(least, value);
            greatest = Math.max(greatest, value);
        }
        int spread = Long.SIZE - Long.numberOfLeadingZeros(greatest - least);
        int dropped = Math.max(0, spread - RANK_BITS);
        for (int i = from; i < to; i++) {
            keyed[i] = (values[i] - least) >>> dropped << OFFSET_BITS | offsetIn(keyed[i]);
        }
        return spread;
    }

    /** Counting sort from keys into dealt. Returns whether any bin is crowded. */
    private boolean deal(int from, int to, int shift, int binCount) {
        if (bins.length < binCount) {
            bins = new int[binCount];
        }
        long[] keyed = keys;
        long[] out = dealt;
        int[] next = bins;
        Arrays.fill(next, 0, binCount, 0);
        for (int i = from; i < to; i++) {
            next[(int) (keyed[i] >>> shift)]++;
        }
        int start = from;
        int fullest = 0;
        for (int bin = 0; bin < binCount; bin++) {
            int size = next[bin];
            next[bin] = start;
            start += size;
            fullest = Math.max(fullest, size);
        }
        for (int i = from; i < to; i++) {
            long key = keyed[i];
            out[next[(int) (key >>> shift)]++] = key;
        }
        return fullest > CROWDED;
    }

    /** Insertion sort from dealt back into keys. */
    private void insert(int from, int to) {
        long[] keyed = keys;
        long[] in = dealt;
        for (int i = from; i < to; i++) {
            long key = in[i];
            int hole = i;
            for (; hole > from && keyed[hole - 1] > key; hole--) {
                keyed[hole] = keyed[hole - 1];
            }
            keyed[hole] = key;
        }
    }

    private void sortTies(long[] events, int from, int to, int shift, int field) {
        long[] keyed = keys;
        for (int i = from + 1; i < to; i++) {
            if ((keyed[i] ^ keyed[i - 1]) >>> shift == 0) {
                int first = i - 1;
                while (i < to && (keyed[i] ^ keyed[first]) >>> shift == 0) {
                    i++;
                }
                sort(events, first, i, field);
            }
        }
    }

    private void compareAndInsert(long[] events, int from, int to) {
        for (int i = from + 1; i < to; i++) {
            long key = keys[i];
            int hole = i;
            for (; hole > from && Event.before(events, offsetIn(key), events, offsetIn(keys[hole - 1])); hole--) {
                keys[hole] = keys[hole - 1];
            }
            keys[hole] = key;
        }
    }

    /** No two events are equal in all three fields, so nothing follows the origin. */
    private static int after(int field) {
        return field == TIME ? ROUTE : ORIGIN;
    }

    private static int offsetIn(long key) {
        return (int) key & Integer.MAX_VALUE;
    }
}

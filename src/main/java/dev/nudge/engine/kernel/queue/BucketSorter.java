package dev.nudge.engine.kernel.queue;

import static dev.nudge.engine.spec.Event.ORIGIN;
import static dev.nudge.engine.spec.Event.ROUTE;
import static dev.nudge.engine.spec.Event.TIME;
import static dev.nudge.engine.spec.Event.WORDS;

import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.EventOrder;
import java.util.Arrays;

/**
 * Puts one bucket's events in order, in linear time and with few branches that the processor can mispredict.
 *
 * <p>{@link BitmapSorter}, or for a few the {@link KeySorter}, leaves them nearly in order, and an insertion sort finishes. Many
 * events that crowd together would make that quadratic. A counting sort distributes those into bins instead, and each crowded bin
 * again over its own range: of time, or if that is all equal of place, or else of origin.
 */
final class BucketSorter {
    private static final int MOST_BIN_BITS = 16;

    /** An insertion sort may move each event past about this many others. */
    private static final Threshold CROWDED = new Threshold("crowded bin", 20, 1);

    private static final Threshold FEW = new Threshold("few events in a bucket", KeySorter.MOST_EVENTS, 0);

    private final int crowded;
    private final int few;

    private final KeySorter keySorter = new KeySorter();
    private final BitmapSorter bitmapSorter;

    /** Offsets into the sorted array: first each bin's size, then where its next event goes. */
    private int[] bins = {};

    private long[] scratch = {};

    BucketSorter(Settings settings) {
        crowded = CROWDED.intIn(settings) * WORDS;
        few = FEW.intIn(settings) * WORDS;
        bitmapSorter = new BitmapSorter(settings);
    }

    /** Sorts a list that takes {@code length} words into the start of an array. Its times differ only in the low bits. */
    void sort(Chunks chunks, int list, int length, int lowBits, long[] sorted) {
        if (length <= few) {
            // So few are all in one chunk.
            if (keySorter.sort(chunks.words(), Chunks.chunkStart(list), list, lowBits, sorted)) {
                return;
            }
        } else if (!bitmapSorter.distribute(chunks, list, length, lowBits, sorted)) {
            chunks.copy(list, sorted, length);
            distribute(sorted, 0, length, TIME);
        }
        insert(sorted, 0, length, Long.MAX_VALUE);
    }

    /** Sorts part of an array where it lies, and is quickest if that is nearly in order. */
    void sort(long[] events, int from, int to) {
        if (!insert(events, from, to, (long) (to - from) / WORDS * crowded / 4)) {
            distribute(events, from, to, TIME);
            insert(events, from, to, Long.MAX_VALUE);
        }
    }

    private void clearBins(int count) {
        if (bins.length < count) {
            bins = new int[count];
        }
        Arrays.fill(bins, 0, count, 0);
    }

    /** Turns sizes into starts, and returns whether any bin is crowded. */
    private boolean startBins(int count) {
        int[] sizes = bins;
        int start = 0;
        int fullest = 0;
        for (int bin = 0; bin < count; bin++) {
            int size = sizes[bin];
            sizes[bin] = start;
            start += size;
            fullest = Math.max(fullest, size);
        }
        return fullest > crowded;
    }

    /** An insertion sort, which gives up and returns false once it has moved more than some number of words. */
    private static boolean insert(long[] events, int from, int to, long mostMoved) {
        for (int at = from + WORDS; at < to; at += WORDS) {
            if (events[at + TIME] <= events[at - WORDS + TIME]) {
                mostMoved -= at
                        - EventArrays.insert(
                                events,
                                from,
                                at,
                                events[at + TIME],
                                events[at + ROUTE],
                                events[at + ORIGIN],
                                events[at + Event.PAYLOAD]);
                if (mostMoved < 0) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Distributes again each crowded bin of a range that was distributed by a field. */
    private void splitCrowdedBins(long[] events, int from, int to, int field, long least, int shift) {
        for (int first = from, end = from; first < to; first = end) {
            long bin = (key(events, first, field) - least) >>> shift;
            while (end < to && (key(events, end, field) - least) >>> shift == bin) {
                end += WORDS;
            }
            if (end - first > crowded) {
                distribute(events, first, end, shift > 0 ? field : after(field));
            }
        }
    }

    private void distribute(long[] events, int from, int to, int field) {
        long least = Long.MAX_VALUE;
        long greatest = Long.MIN_VALUE;
        for (int at = from; at < to; at += WORDS) {
            least = Math.min(least, key(events, at, field));
            greatest = Math.max(greatest, key(events, at, field));
        }
        if (least == greatest) {
            distribute(events, from, to, after(field));
            return;
        }
        int spread = Long.SIZE - Long.numberOfLeadingZeros(greatest - least);
        int binBits = Math.min(spread, binBitsFor(to - from));
        int shift = spread - binBits;
        clearBins(1 << binBits);
        for (int at = from; at < to; at += WORDS) {
            bins[(int) ((key(events, at, field) - least) >>> shift)] += WORDS;
        }
        boolean anyCrowded = startBins(1 << binBits);
        if (scratch.length < to - from) {
            scratch = new long[to - from];
        }
        for (int at = from; at < to; at += WORDS) {
            int bin = (int) ((key(events, at, field) - least) >>> shift);
            EventArrays.copy(events, at, scratch, bins[bin]);
            bins[bin] += WORDS;
        }
        System.arraycopy(scratch, 0, events, from, to - from);
        if (anyCrowded) {
            splitCrowdedBins(events, from, to, field, least, shift);
        }
    }

    /** A field as a signed number that sorts as events do. */
    private static long key(long[] events, int at, int field) {
        long word = events[at + field];
        return field == ROUTE ? EventOrder.place(word) : field == ORIGIN ? word ^ Long.MIN_VALUE : word;
    }

    /** No two events are equal in all three fields, so nothing follows the origin. */
    private static int after(int field) {
        return field == TIME ? ROUTE : ORIGIN;
    }

    /** Enough for between 1.5 and 3 bins to an event. */
    private static int binBitsFor(int length) {
        return Math.min(MOST_BIN_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(length / WORDS * 3 / 2));
    }
}

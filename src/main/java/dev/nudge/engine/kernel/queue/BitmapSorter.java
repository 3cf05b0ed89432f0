package dev.nudge.engine.kernel.queue;

import static dev.nudge.engine.spec.Event.TIME;
import static dev.nudge.engine.spec.Event.WORDS;

import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;
import java.util.Arrays;

/**
 * Puts a bucket's events nearly in order, with no branch that depends on them.
 *
 * <p>The bucket's span is cut into many more slots than it has events. A slot is one bit, and a row is a long. Each event
 * takes the slot for its time, or else the next that is free in that row. Its place is then the count of bits before it.
 */
final class BitmapSorter {
    private static final int ROW_BITS = 6;
    private static final int IN_ROW = Long.SIZE - 1;
    private static final int MOST_SLOT_BITS = 20;

    /** With 16 to 32 slots for each event, about one in forty finds its own taken. */
    private static final int SPARE_BITS = 4;

    /** A row this full has events that are far from their slots, or have none. */
    private static final Threshold CROWDED = new Threshold("crowded row", 32, 2);

    private final int crowded;

    private long[] rows = {};
    private int[] rowStarts = {};
    private int[] slots = {};

    BitmapSorter(Settings settings) {
        crowded = CROWDED.intIn(settings);
    }

    /**
     * Distributes a list that takes {@code length} words into the start of an array, or returns false if its times crowd
     * together. They differ only in the low bits.
     */
    boolean distribute(Chunks chunks, int list, int length, int lowBits, long[] ordered) {
        int count = length / WORDS;
        int slotBits =
                Math.clamp(Integer.SIZE - Integer.numberOfLeadingZeros(count) + SPARE_BITS, ROW_BITS, MOST_SLOT_BITS);
        int rowCount = 1 << (slotBits - ROW_BITS);
        clear(rowCount, count);
        long scale = EventArrays.scaleFor(lowBits);
        long[] events = chunks.words();
        for (int tail = list, nth = 0; tail != Chunks.EMPTY; tail = chunks.rest(tail)) {
            nth = assignSlots(events, Chunks.chunkStart(tail), tail, nth, scale, Long.SIZE - slotBits);
        }
        if (startRows(rowCount) >= crowded) {
            return false;
        }
        for (int tail = list, nth = 0; tail != Chunks.EMPTY; tail = chunks.rest(tail)) {
            nth = place(events, Chunks.chunkStart(tail), tail, nth, ordered);
        }
        return true;
    }

    private void clear(int rowCount, int count) {
        if (rows.length < rowCount) {
            rows = new long[rowCount];
            rowStarts = new int[rowCount];
        }
        if (slots.length < count) {
            slots = new int[count + count / 2];
        }
        Arrays.fill(rows, 0, rowCount, 0);
    }

    private int assignSlots(long[] events, int from, int to, int nth, long scale, int shift) {
        for (int at = from; at < to; at += WORDS) {
            int wanted = (int) ((events[at + TIME] * scale) >>> shift);
            long row = rows[wanted >> ROW_BITS];
            int free = (wanted + Long.numberOfTrailingZeros(Long.rotateRight(~row, wanted))) & IN_ROW;
            rows[wanted >> ROW_BITS] = row | (1L << free);
            slots[nth++] = (wanted & ~IN_ROW) | free;
        }
        return nth;
    }

    /** Returns the most that any row holds. */
    private int startRows(int rowCount) {
        int start = 0;
        int fullest = 0;
        for (int row = 0; row < rowCount; row++) {
            int size = Long.bitCount(rows[row]);
            rowStarts[row] = start;
            start += size;
            fullest = Math.max(fullest, size);
        }
        return fullest;
    }

    private int place(long[] events, int from, int to, int nth, long[] ordered) {
        for (int at = from; at < to; at += WORDS) {
            int slot = slots[nth++];
            int ahead = rowStarts[slot >> ROW_BITS] + Long.bitCount(rows[slot >> ROW_BITS] & ~(-1L << slot));
            EventArrays.copy(events, at, ordered, ahead * WORDS);
        }
        return nth;
    }
}

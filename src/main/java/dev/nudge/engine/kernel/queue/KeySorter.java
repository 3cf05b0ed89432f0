package dev.nudge.engine.kernel.queue;

import static dev.nudge.engine.spec.Event.TIME;
import static dev.nudge.engine.spec.Event.WORDS;

import java.util.Arrays;

/**
 * Puts a small bucket's events in order of time. Each becomes one int, the leading bits of its time over its position, and
 * the JDK sorts those. On x86 Linux it does that in a few vector registers, with no branch that depends on them.
 */
final class KeySorter {
    /** The JDK partitions an array of 44 or more first. Without the vectors, {@link BitmapSorter} wins much sooner. */
    static final int MOST_EVENTS = hasVectorSort() ? 43 : 8;

    private static final int POSITION_BITS = 6;
    private static final int POSITION = (1 << POSITION_BITS) - 1;

    private int[] keys = {};

    /**
     * Sorts a range, whose times differ only in the low bits, into the start of an array. Returns false if some times were
     * too close to tell apart. Those events are then side by side, in no order.
     */
    boolean sort(long[] events, int from, int to, int lowBits, long[] sorted) {
        int count = (to - from) / WORDS;
        if (keys.length < count) {
            keys = new int[MOST_EVENTS];
        }
        long scale = EventArrays.scaleFor(lowBits);
        for (int nth = 0; nth < count; nth++) {
            int leading = (int) ((events[from + nth * WORDS + TIME] * scale) >>> (Integer.SIZE + 1));
            keys[nth] = (leading & ~POSITION) | nth;
        }
        Arrays.sort(keys, 0, count);
        boolean distinct = true;
        for (int nth = 0, last = -1; nth < count; last = keys[nth++]) {
            EventArrays.copy(events, from + (keys[nth] & POSITION) * WORDS, sorted, nth * WORDS);
            distinct &= (keys[nth] ^ last) >>> POSITION_BITS != 0;
        }
        return distinct;
    }

    private static boolean hasVectorSort() {
        return "Linux".equals(System.getProperty("os.name")) && "amd64".equals(System.getProperty("os.arch"));
    }
}

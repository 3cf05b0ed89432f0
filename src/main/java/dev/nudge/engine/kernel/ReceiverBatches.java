package dev.nudge.engine.kernel;

import static dev.nudge.engine.spec.Event.ROUTE;
import static dev.nudge.engine.spec.Event.WORDS;

import dev.nudge.engine.spec.Event;

/**
 * Some messages, brought together by receiver with a counting sort. Each parcel is then put in order, which is far less work
 * than ordering them all: few of one receiver's messages share a bucket of the calendar.
 */
final class ReceiverBatches {
    /** When at least one PE in this many has a parcel, the parcels are put in order of id, and so of memory. */
    private static final int DENSE = 4;

    private final int firstPe;

    /** By PE, from the first: its parcel's length, then its end, and otherwise zero. */
    private final int[] ends;

    private final EventBuffer loose = new EventBuffer();
    private final BucketSorter sorter = new BucketSorter();
    private long[] packed = {};
    private int[] receivers = {0};
    private int count;

    ReceiverBatches(int firstPe, int lastPe) {
        this.firstPe = firstPe;
        this.ends = new int[lastPe - firstPe + 1];
    }

    /** Replaces the parcels by those of the events that a calendar has before a time. */
    void take(Calendar calendar, long limit) {
        for (int nth = 0; nth < count; nth++) {
            ends[receivers[nth]] = 0;
        }
        loose.length = 0;
        calendar.moveBefore(limit, loose);
        if (packed.length < loose.length) {
            packed = new long[loose.events.length];
            receivers = new int[Math.min(ends.length, packed.length / WORDS) + 1];
        }
        measure(loose.events, loose.length);
        if (ends.length <= DENSE * count) {
            listById();
        }
        pack(loose.events, loose.length);
        order();
    }

    int count() {
        return count;
    }

    /** The parcels, one after another. */
    long[] events() {
        return packed;
    }

    int receiver(int nth) {
        return firstPe + receivers[nth];
    }

    int end(int nth) {
        return ends[receivers[nth]];
    }

    // Whether a PE is listed is a toss-up, so these two write it down in any case, and count it without a branch.

    private void measure(long[] events, int length) {
        int listed = 0;
        for (int at = 0; at < length; at += WORDS) {
            int pe = Event.receiver(events[at + ROUTE]) - firstPe;
            int before = ends[pe];
            ends[pe] = before + WORDS;
            receivers[listed] = pe;
            listed += (before - 1) >>> 31;
        }
        count = listed;
    }

    private void listById() {
        for (int pe = 0, listed = 0; pe < ends.length; pe++) {
            receivers[listed] = pe;
            listed += -ends[pe] >>> 31;
        }
    }

    private void pack(long[] events, int length) {
        for (int nth = 0, start = 0; nth < count; nth++) {
            int size = ends[receivers[nth]];
            ends[receivers[nth]] = start;
            start += size;
        }
        for (int at = 0; at < length; at += WORDS) {
            int pe = Event.receiver(events[at + ROUTE]) - firstPe;
            int place = ends[pe];
            ends[pe] = place + WORDS;
            EventArrays.copy(events, at, packed, place);
        }
    }

    private void order() {
        for (int nth = 0, from = 0; nth < count; from = end(nth++)) {
            sorter.sort(packed, from, end(nth));
        }
    }
}

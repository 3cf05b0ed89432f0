package dev.nudge.engine.kernel.queue;

import static dev.nudge.engine.spec.Event.ORIGIN;
import static dev.nudge.engine.spec.Event.PAYLOAD;
import static dev.nudge.engine.spec.Event.ROUTE;
import static dev.nudge.engine.spec.Event.TIME;
import static dev.nudge.engine.spec.Event.WORDS;

import dev.nudge.engine.spec.EventOrder;

/** Events held in arrays of longs. */
public final class EventArrays {
    private static final int LONGEST_ARRAY = Integer.MAX_VALUE - 1023;

    private EventArrays() {}

    public static void put(long[] events, int at, long time, long route, long origin, long payload) {
        events[at + TIME] = time;
        events[at + ROUTE] = route;
        events[at + ORIGIN] = origin;
        events[at + PAYLOAD] = payload;
    }

    static void copy(long[] from, int at, long[] to, int toAt) {
        put(to, toAt, from[at + TIME], from[at + ROUTE], from[at + ORIGIN], from[at + PAYLOAD]);
    }

    static void pass(long[] events, int at, EventSink sink) {
        sink.add(events[at + TIME], events[at + ROUTE], events[at + ORIGIN], events[at + PAYLOAD]);
    }

    static void forEach(long[] events, int from, int to, EventSink sink) {
        for (int at = from; at < to; at += WORDS) {
            pass(events, at, sink);
        }
    }

    /** Whether an event comes before the one at an offset. */
    static boolean precedes(long time, long route, long origin, long[] events, int at) {
        long other = events[at + TIME];
        return time < other
                || (time == other && EventOrder.winsTie(route, origin, events[at + ROUTE], events[at + ORIGIN]));
    }

    /** Puts an event into the sorted range from {@code from} up to {@code to}, which grows by one. Returns its offset. */
    static int insert(long[] events, int from, int to, long time, long route, long origin, long payload) {
        int hole = to;
        for (; hole > from && precedes(time, route, origin, events, hole - WORDS); hole -= WORDS) {
            copy(events, hole - WORDS, events, hole);
        }
        put(events, hole, time, route, origin, payload);
        return hole;
    }

    /** What moves the low bits of a time to the top. Multiplying does that as a shift would, but also when there are none. */
    static long scaleFor(int lowBits) {
        return 2L << (Long.SIZE - 1 - lowBits);
    }

    /** The next length for a full array. */
    public static int grown(int length, int least) {
        if (length >= LONGEST_ARRAY) {
            throw new OutOfMemoryError("one queue cannot hold more than " + LONGEST_ARRAY / WORDS + " events");
        }
        return (int) Math.min(LONGEST_ARRAY, Math.max(least, 2L * length));
    }
}

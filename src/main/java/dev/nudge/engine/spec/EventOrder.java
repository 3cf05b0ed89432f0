package dev.nudge.engine.spec;

import static dev.nudge.engine.spec.Event.ORIGIN;
import static dev.nudge.engine.spec.Event.ROUTE;
import static dev.nudge.engine.spec.Event.TIME;

/**
 * The order in which a PE sees its events, ties included: by time, then step, then sender's id, then sender's send count.
 * Between the step and the sender comes the receiver, which changes nothing for any one PE.
 *
 * <p>Every stored digest depends on it. The kernel's radix sort spells out the same three keys, and the reference executor
 * has its own copy, so that the tests compare the two.
 */
public final class EventOrder {
    private EventOrder() {}

    /** The step and the receiver of an {@link Event}, as one number that sorts by both. */
    public static long place(long route) {
        return route >>> 22;
    }

    /** Whether the event at {@code at} in {@code events} comes before the one at {@code otherAt} in {@code others}. */
    public static boolean before(long[] events, int at, long[] others, int otherAt) {
        long time = events[at + TIME];
        long otherTime = others[otherAt + TIME];
        if (time != otherTime) {
            return time < otherTime;
        }
        return winsTie(events[at + ROUTE], events[at + ORIGIN], others[otherAt + ROUTE], others[otherAt + ORIGIN]);
    }

    /** Whether an event comes before another of the same time. */
    public static boolean winsTie(long route, long origin, long otherRoute, long otherOrigin) {
        return place(route) == place(otherRoute)
                ? Long.compareUnsigned(origin, otherOrigin) < 0
                : place(route) < place(otherRoute);
    }
}

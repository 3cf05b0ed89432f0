package dev.nudge.engine.spec;

/**
 * The layout of an event: four longs, the same in a calendar, a mailbox and a ring.
 *
 * <pre>
 *   TIME     arrival time
 *   ROUTE    step (18 bits) | receiver (24) | kind of payload (2) | port (20)
 *   ORIGIN   sender (24)    | sender's send count (40)
 *   PAYLOAD  a long, the bits of a double, or the index of an object in a table
 * </pre>
 *
 * Events sort by time, then by the {@linkplain #place place} in the route, then by origin as an unsigned number. For
 * any one receiver that is the documented order.
 */
public final class Event {
    public static final int TIME = 0;
    public static final int ROUTE = 1;
    public static final int ORIGIN = 2;
    public static final int PAYLOAD = 3;
    public static final int WORDS = 4;

    public static final int LONG = 0;
    public static final int DOUBLE = 1;
    public static final int OBJECT = 2;

    /** Not a message of the model's: a process's alarm in a calendar, or a protocol's record in a ring. */
    public static final int CONTROL = 3;

    /** The most zero-delay hops in a row. */
    public static final int MOST_STEPS = 250_000;

    public static final long MOST_SENDS = 1L << 40;

    private Event() {}

    public static long route(int step, int receiver, int kind, int port) {
        return (long) step << 46 | (long) receiver << 22 | (long) kind << 20 | port;
    }

    public static int step(long route) {
        return (int) (route >>> 46);
    }

    public static int receiver(long route) {
        return (int) (route >>> 22) & 0xFF_FFFF;
    }

    public static int kind(long route) {
        return (int) (route >>> 20) & 3;
    }

    public static int port(long route) {
        return (int) route & 0xF_FFFF;
    }

    /** The step and the receiver, as one number that sorts by both. */
    public static long place(long route) {
        return route >>> 22;
    }

    public static long origin(int sender, long sendCount) {
        return (long) sender << 40 | sendCount;
    }

    public static int sender(long origin) {
        return (int) (origin >>> 40);
    }

    public static long sendCount(long origin) {
        return origin & (MOST_SENDS - 1);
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

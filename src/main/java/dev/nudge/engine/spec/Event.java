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
 * {@link EventOrder} compares them.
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

    public static final long MOST_SENDS = (1L << 40) - 1;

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

    public static long origin(int sender, long sendCount) {
        return (long) sender << 40 | sendCount;
    }

    public static int sender(long origin) {
        return (int) (origin >>> 40);
    }

    public static long sendCount(long origin) {
        return origin & MOST_SENDS;
    }

    /** Whether the next origin would belong to the next sender. */
    public static boolean isLast(long origin) {
        return (origin + 1) << 24 == 0;
    }
}

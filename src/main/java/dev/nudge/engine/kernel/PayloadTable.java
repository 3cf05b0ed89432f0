package dev.nudge.engine.kernel;

import dev.nudge.engine.spec.Event;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Keeps the object payloads of queued events, so that the queues themselves hold nothing but longs. */
final class PayloadTable {
    private static final Object[] NO_OBJECTS = {};
    private static final int[] NO_TICKETS = {};

    private @Nullable Object[] objects = NO_OBJECTS;
    private int[] freeTickets = NO_TICKETS;
    private int free;
    private int issued;

    long deposit(@Nullable Object object) {
        if (free == 0 && issued == objects.length) {
            int length = EventArrays.grown(issued, 2);
            freeTickets = new int[length];
            objects = Arrays.copyOf(objects, length);
        }
        int ticket = free > 0 ? freeTickets[--free] : issued++;
        objects[ticket] = object;
        return ticket;
    }

    boolean isEmpty() {
        return free == issued;
    }

    Object peek(long ticket) {
        return Objects.requireNonNull(objects[(int) ticket]);
    }

    /** The object of an event, or null if its payload is a primitive. */
    @Nullable
    Object claimFor(long route, long payload) {
        return Event.kind(route) == Event.OBJECT ? claim(payload) : null;
    }

    Object claim(long ticket) {
        Object object = peek(ticket);
        objects[(int) ticket] = null;
        freeTickets[free++] = (int) ticket;
        return object;
    }
}

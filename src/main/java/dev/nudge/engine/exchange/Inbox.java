package dev.nudge.engine.exchange;

import dev.nudge.engine.spec.Event;
import org.agrona.concurrent.AtomicBuffer;

/** The reading end of a {@link Ring}. */
public final class Inbox {
    private final Ring ring;
    private long head;
    private long markers;

    public Inbox(Ring ring) {
        this.ring = ring;
    }

    /** The records consumed, ever. */
    public long position() {
        return head;
    }

    /** How many of them were markers. */
    public long markers() {
        return markers;
    }

    /** Hands over every record published so far, and returns whether there was any. */
    public boolean drain(Recipient recipient) {
        Ring.Storage storage = ring.storage();
        if (storage == null) {
            return false;
        }
        AtomicBuffer buffer = storage.buffer();
        // Pairs with the release of the tail in Outbox.publish.
        long tail = buffer.getLongAcquire(Ring.TAIL);
        if (head == tail) {
            return false;
        }
        for (long position = head; position < tail; position++) {
            int at = Ring.offsetOf(position, ring.capacity);
            long time = buffer.getLong(at + Ring.TIME);
            long route = buffer.getLong(at + Ring.ROUTE);
            long payload = buffer.getLong(at + Ring.PAYLOAD);
            if (Event.kind(route) != Event.CONTROL) {
                Object object =
                        Event.kind(route) == Event.OBJECT ? storage.objects().remove() : null;
                recipient.message(time, route, buffer.getLong(at + Ring.ORIGIN), payload, object);
            } else if (route == Ring.MARKER) {
                markers++;
            } else if (buffer.compareAndSetLong(at + Ring.ORIGIN, Ring.WAITING, Ring.TAKEN)) {
                recipient.nullMessage((int) payload, time);
            }
        }
        head = tail;
        // Pairs with the acquire of the head in Outbox.publish.
        buffer.putLongRelease(Ring.HEAD, tail);
        return true;
    }
}

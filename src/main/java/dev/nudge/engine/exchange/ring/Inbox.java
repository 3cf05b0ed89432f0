package dev.nudge.engine.exchange.ring;

import dev.nudge.engine.spec.Event;
import java.util.Objects;
import org.agrona.concurrent.AtomicBuffer;
import org.jspecify.annotations.Nullable;

/** The reading end of a {@link Ring}. */
final class Inbox {
    final Ring ring;

    private @Nullable Segment segment;
    private long head;
    private long markers;
    private boolean wasFull;

    Inbox(Ring ring) {
        this.ring = ring;
    }

    /** The records consumed, ever. */
    long position() {
        return head;
    }

    /** How many of them were markers. */
    long markers() {
        return markers;
    }

    /** After a {@link #drain} that found records: whether they had filled the ring, so that the writer may be waiting. */
    boolean wasFull() {
        return wasFull;
    }

    /** Brings the tail into the cache. An opaque load is made even though its result is not used. */
    void prefetchTail() {
        if (segment != null) {
            segment.buffer.getLongOpaque(Segment.TAIL);
        }
    }

    /** Brings the first and last of the new records into the cache. */
    void prefetchRecords() {
        long tail = segment == null ? 0 : segment.buffer.getLongOpaque(Segment.TAIL);
        if (segment != null && tail > head) {
            segment.buffer.getLongOpaque(segment.offsetOf(head));
            segment.buffer.getLongOpaque(segment.offsetOf(tail - 1));
        }
    }

    /** Hands over every record published so far, and returns whether there was any. */
    boolean drain(Recipient recipient) {
        long before = head;
        Segment next = segment == null ? ring.first : segment;
        while (next != null) {
            Segment current = next;
            segment = current;
            // Loaded before the tail, which is final if there is a next segment.
            next = current.next;
            // Pairs with the release of the tail in Outbox.publish.
            long tail = current.buffer.getLongAcquire(Segment.TAIL);
            if (tail > head) {
                consume(current, tail, recipient);
            }
        }
        return head > before;
    }

    private void consume(Segment from, long tail, Recipient recipient) {
        AtomicBuffer buffer = from.buffer;
        wasFull = buffer.getLongAcquire(Segment.FULL_AT) > head;
        for (long position = head; position < tail; position++) {
            int at = from.offsetOf(position);
            long time = buffer.getLong(at + Segment.TIME);
            long route = buffer.getLong(at + Segment.ROUTE);
            long payload = buffer.getLong(at + Segment.PAYLOAD);
            if (Event.kind(route) != Event.CONTROL) {
                Object object = Event.kind(route) == Event.OBJECT
                        ? Objects.requireNonNull(ring.objects).remove()
                        : null;
                recipient.message(time, route, buffer.getLong(at + Segment.ORIGIN), payload, object);
            } else if (route == Segment.MARKER) {
                markers++;
            } else if (buffer.compareAndSetLong(at + Segment.ORIGIN, Segment.WAITING, Segment.TAKEN)) {
                recipient.nullMessage((int) payload, time);
            }
        }
        head = tail;
        // Pairs with the acquire of the head in Outbox.findRoom.
        buffer.putLongRelease(Segment.HEAD, tail);
    }
}

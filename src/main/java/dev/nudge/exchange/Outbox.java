package dev.nudge.exchange;

import dev.nudge.blueprint.Time;
import dev.nudge.run.Event;
import java.util.Arrays;
import org.agrona.concurrent.AtomicBuffer;
import org.jspecify.annotations.Nullable;

/** The writing end of a {@link Ring}. It never blocks: what does not fit is held back, in order, until it does. */
public final class Outbox {
    private static final long[] NOTHING = {};

    private final Ring ring;
    private final int capacity;
    private Ring.@Nullable Storage storage;

    /** The records written to the ring, those published, and the most that may be written without overtaking the head. */
    private long written;

    private long published;
    private long writable;

    private long[] held = NOTHING;
    private int heldFrom;
    private int heldTo;
    private long earliestHeld = Time.NEVER;

    public Outbox(Ring ring) {
        this.ring = ring;
        this.capacity = ring.capacity;
    }

    /** The records added, ever. The next one takes this as its position. */
    public long position() {
        return written + (heldTo - heldFrom) / Event.WORDS;
    }

    public void add(long time, long route, long origin, long payload, @Nullable Object object) {
        Ring.Storage shared = storage();
        if (object != null && Event.kind(route) == Event.OBJECT) {
            shared.objects().add(object);
        }
        if (heldTo == 0 && hasRoom(shared.buffer())) {
            write(shared.buffer(), time, route, origin, payload);
        } else {
            hold(time, route, origin, payload);
        }
    }

    /** Lets the reader see all that fits, and returns whether there was anything new. */
    public boolean publish() {
        if (written == published && heldTo == 0) {
            return false;
        }
        AtomicBuffer buffer = storage().buffer();
        for (; heldFrom < heldTo && hasRoom(buffer); heldFrom += Event.WORDS) {
            write(
                    buffer,
                    held[heldFrom + Event.TIME],
                    held[heldFrom + Event.ROUTE],
                    held[heldFrom + Event.ORIGIN],
                    held[heldFrom + Event.PAYLOAD]);
        }
        if (heldFrom == heldTo) {
            heldFrom = 0;
            heldTo = 0;
            earliestHeld = Time.NEVER;
        }
        if (written == published) {
            return false;
        }
        published = written;
        // Pairs with the acquire of the tail in Inbox.drain: whoever sees the tail sees the records.
        buffer.putLongRelease(Ring.TAIL, published);
        return true;
    }

    /** No record that is held back has an earlier time. A poke must not pass this. */
    public long earliestHeld() {
        return earliestHeld;
    }

    public boolean isBackedUp() {
        return heldTo > 0;
    }

    /** Cancels the null message at a position unless the reader has taken it, and returns whether it did. */
    public boolean cancel(long position) {
        if (position >= written) {
            held[heldFrom + (int) (position - written) * Event.WORDS + Event.ORIGIN] = Ring.CANCELLED;
            return true;
        }
        // Only this thread reuses a slot, so it knows whether the record is still there. The compare-and-set races with
        // the one in Inbox.drain, and exactly one wins.
        return written - position <= capacity
                && storage()
                        .buffer()
                        .compareAndSetLong(
                                Ring.offsetOf(position, capacity) + Ring.ORIGIN, Ring.WAITING, Ring.CANCELLED);
    }

    private Ring.Storage storage() {
        if (storage == null) {
            storage = ring.allocate();
        }
        return storage;
    }

    private boolean hasRoom(AtomicBuffer buffer) {
        if (written == writable) {
            // Pairs with the release of the head in Inbox.drain: the reader is done with the slots before they are
            // reused.
            writable = buffer.getLongAcquire(Ring.HEAD) + capacity;
        }
        return written < writable;
    }

    private void write(AtomicBuffer buffer, long time, long route, long origin, long payload) {
        int at = Ring.offsetOf(written++, capacity);
        buffer.putLong(at + Ring.TIME, time);
        buffer.putLong(at + Ring.ROUTE, route);
        buffer.putLong(at + Ring.ORIGIN, origin);
        buffer.putLong(at + Ring.PAYLOAD, payload);
    }

    private void hold(long time, long route, long origin, long payload) {
        if (heldTo == held.length) {
            int length = heldTo - heldFrom;
            held = Arrays.copyOfRange(held, heldFrom, heldFrom + Math.max(16 * Event.WORDS, 2 * length));
            heldFrom = 0;
            heldTo = length;
        }
        held[heldTo + Event.TIME] = time;
        held[heldTo + Event.ROUTE] = route;
        held[heldTo + Event.ORIGIN] = origin;
        held[heldTo + Event.PAYLOAD] = payload;
        heldTo += Event.WORDS;
        earliestHeld = Math.min(earliestHeld, time);
    }
}

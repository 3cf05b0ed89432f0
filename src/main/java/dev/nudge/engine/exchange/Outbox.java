package dev.nudge.engine.exchange;

import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.Time;
import java.util.Arrays;
import org.agrona.concurrent.AtomicBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The writing end of a {@link Ring}. It never blocks: what does not fit is held back, in order, until it does.
 *
 * <p>Records gather in a private batch and go to the ring together. The reader had the ring's cache lines last, so a
 * record written straight there would stall every store behind it for a trip to the other core.
 */
public final class Outbox {
    private static final long[] NOTHING = {};

    private final Ring ring;
    private final int capacity;
    private Ring.@Nullable Storage storage;

    /** The records published, and the most that may be without overtaking the head. */
    private long published;

    private long writable;

    private long[] batch = NOTHING;
    private int from;
    private int to;

    /** The end of the records that have been held back, and so count in {@code earliestHeld}. */
    private int heldTo;

    private long earliestHeld = Time.NEVER;

    public Outbox(Ring ring) {
        this.ring = ring;
        this.capacity = ring.capacity;
    }

    /** The records added, ever. The next one takes this as its position. */
    public long position() {
        return published + (to - from) / Event.WORDS;
    }

    public void add(long time, long route, long origin, long payload, @Nullable Object object) {
        if (object != null) {
            storage().objects().add(object);
        }
        if (to == batch.length) {
            makeRoom();
        }
        batch[to + Event.TIME] = time;
        batch[to + Event.ROUTE] = route;
        batch[to + Event.ORIGIN] = origin;
        batch[to + Event.PAYLOAD] = payload;
        to += Event.WORDS;
    }

    /** Lets the reader see all that fits, and returns whether there was anything new. */
    public boolean publish() {
        if (from == to) {
            return false;
        }
        AtomicBuffer buffer = storage().buffer();
        if (position() > writable) {
            // Pairs with the release of the head in Inbox.drain: the reader is done with a slot before it is reused.
            writable = buffer.getLongAcquire(Ring.HEAD) + capacity;
        }
        long tail = Math.min(position(), writable);
        boolean advanced = tail > published;
        if (advanced) {
            copyUpTo(tail, buffer);
            // Pairs with the acquire of the tail in Inbox.drain: whoever sees the tail sees the records.
            buffer.putLongRelease(Ring.TAIL, tail);
        }
        holdTheRest();
        return advanced;
    }

    /** Just after {@link #publish}: no record that is held back has an earlier time. A poke must not pass this. */
    public long earliestHeld() {
        return earliestHeld;
    }

    /** Whether the ring had no room for some of the last batch. */
    public boolean isBackedUp() {
        return heldTo > from;
    }

    /** Cancels the null message at a position unless the reader has taken it, and returns whether it did. */
    public boolean cancel(long position) {
        if (position >= published) {
            batch[from + (int) (position - published) * Event.WORDS + Event.ORIGIN] = Ring.CANCELLED;
            return true;
        }
        // Only this thread reuses a slot, so it knows whether the record is still there. The compare-and-set races with
        // the one in Inbox.drain, and exactly one wins.
        return published - position <= capacity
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

    private void copyUpTo(long tail, AtomicBuffer buffer) {
        long[] words = batch;
        int word = from;
        for (long position = published; position < tail; position++, word += Event.WORDS) {
            int at = Ring.offsetOf(position, capacity);
            buffer.putLong(at + Ring.TIME, words[word + Event.TIME]);
            buffer.putLong(at + Ring.ROUTE, words[word + Event.ROUTE]);
            buffer.putLong(at + Ring.ORIGIN, words[word + Event.ORIGIN]);
            buffer.putLong(at + Ring.PAYLOAD, words[word + Event.PAYLOAD]);
        }
        from = word;
        published = tail;
    }

    private void holdTheRest() {
        if (from == to) {
            from = 0;
            to = 0;
            earliestHeld = Time.NEVER;
        }
        for (int word = Math.max(from, heldTo); word < to; word += Event.WORDS) {
            earliestHeld = Math.min(earliestHeld, batch[word + Event.TIME]);
        }
        heldTo = to;
    }

    private void makeRoom() {
        int length = to - from;
        batch = Arrays.copyOfRange(batch, from, from + Math.max(16 * Event.WORDS, 2 * length));
        heldTo -= from;
        from = 0;
        to = length;
    }
}

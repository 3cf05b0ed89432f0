package dev.nudge.engine.exchange.ring;

import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.Time;
import java.util.Arrays;
import java.util.Objects;
import java.util.Queue;
import org.agrona.concurrent.AtomicBuffer;
import org.jctools.queues.varhandle.SpscUnboundedVarHandleArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * The writing end of a {@link Ring}. It never blocks: what does not fit is held back, in order, until it does.
 *
 * <p>Records gather in a private batch and go to the ring together. The reader had the ring's cache lines last, so a
 * record written straight there would stall every store behind it for a trip to the other core.
 */
public final class Outbox {
    private static final long[] NOTHING = {};

    /** The worker at the other end. */
    final int reader;

    private final Ring ring;
    private final Rings rings;
    private @Nullable Segment segment;

    /** The records published, and the most that may be without overtaking the head. */
    private long published;

    private long writable;

    /** The records published when {@link #takeNews} was last called. */
    private long announced;

    private long[] batch = NOTHING;
    private int from;
    private int to;

    /** The end of the records that have been held back, and so count in {@code earliestHeld}. */
    private int heldTo;

    private long earliestHeld = Time.NEVER;

    Outbox(Ring ring, Rings rings) {
        this.reader = ring.to;
        this.ring = ring;
        this.rings = rings;
    }

    /** The records added, ever. The next one takes this as its position. */
    public long position() {
        return published + (to - from) / Event.WORDS;
    }

    public void add(long time, long route, long origin, long payload, @Nullable Object object) {
        if (object != null) {
            objects().add(object);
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
    boolean publish() {
        if (from == to) {
            return false;
        }
        Segment into = segment == null || position() > writable ? findRoom() : segment;
        long tail = Math.min(position(), writable);
        boolean advanced = tail > published;
        if (advanced) {
            copyUpTo(tail, into);
            if (tail == writable) {
                // Whoever sees the tail sees this, and so wakes a writer that may wait for room.
                into.buffer.putLongRelease(Segment.FULL_AT, tail);
            }
            // Pairs with the acquire of the tail in Inbox.drain: whoever sees the tail sees the records.
            into.buffer.putLongRelease(Segment.TAIL, tail);
        }
        holdTheRest();
        return advanced;
    }

    /** Whether anything has been published since the last call. */
    boolean takeNews() {
        boolean any = published > announced;
        announced = published;
        return any;
    }

    /** Just after publishing: no record that is held back has an earlier time. A poke must not pass this. */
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
            batch[from + (int) (position - published) * Event.WORDS + Event.ORIGIN] = Segment.CANCELLED;
            return true;
        }
        Segment holder = Objects.requireNonNull(segment);
        long end = published;
        while (position < holder.start) {
            end = holder.start;
            holder = Objects.requireNonNull(holder.previous);
        }
        // Only this thread reuses a slot, so it knows whether the record is still there. The compare-and-set races with
        // the one in Inbox.consume, and exactly one wins.
        return end - position <= holder.capacity
                && holder.buffer.compareAndSetLong(
                        holder.offsetOf(position) + Segment.ORIGIN, Segment.WAITING, Segment.CANCELLED);
    }

    private Queue<Object> objects() {
        if (ring.objects == null) {
            ring.objects = new SpscUnboundedVarHandleArrayQueue<>(Math.clamp(rings.firstCapacity, 16, 256));
        }
        return ring.objects;
    }

    /** Finds out how far the reader has got, and moves to a larger segment if this one would be over half full. */
    private Segment findRoom() {
        Segment current = segment;
        if (current == null) {
            current = new Segment(rings.memory, rings.firstCapacity, 0, null);
            ring.first = current;
        }
        // Pairs with the release of the head in Inbox.consume: the reader is done with a slot before it is reused.
        long head = Math.max(current.start, current.buffer.getLongAcquire(Segment.HEAD));
        int wanted = (int) Math.min(rings.mostCapacity, Long.highestOneBit(4 * (position() - head) - 1));
        if (wanted > current.capacity && rings.reserve(wanted)) {
            Segment larger = new Segment(rings.memory, wanted, published, current);
            current.next = larger;
            current = larger;
            head = published;
        }
        segment = current;
        writable = head + current.capacity;
        return current;
    }

    private void copyUpTo(long tail, Segment into) {
        AtomicBuffer buffer = into.buffer;
        long[] words = batch;
        int word = from;
        for (long position = published; position < tail; position++, word += Event.WORDS) {
            int at = into.offsetOf(position);
            buffer.putLong(at + Segment.TIME, words[word + Event.TIME]);
            buffer.putLong(at + Segment.ROUTE, words[word + Event.ROUTE]);
            buffer.putLong(at + Segment.ORIGIN, words[word + Event.ORIGIN]);
            buffer.putLong(at + Segment.PAYLOAD, words[word + Event.PAYLOAD]);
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

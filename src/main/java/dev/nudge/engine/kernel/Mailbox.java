package dev.nudge.engine.kernel;

import static dev.nudge.engine.spec.Event.ORIGIN;
import static dev.nudge.engine.spec.Event.PAYLOAD;
import static dev.nudge.engine.spec.Event.ROUTE;
import static dev.nudge.engine.spec.Event.TIME;
import static dev.nudge.engine.spec.Event.WORDS;

import dev.nudge.engine.context.Envelope;
import dev.nudge.engine.run.failure.Backlog;
import dev.nudge.engine.spec.Event;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The unread messages at one port of a process, including those in its future, in a sorted array. A link's come in
 * order and are appended. A network's are inserted, and when that would move too many, the later ones go to a heap.
 */
final class Mailbox {
    private static final int MOST_MOVED = 48 * WORDS;
    private static final int MOST_KEPT = 32 * WORDS;

    final boolean sampled;

    /** The array that it keeps when it is empty. */
    private long[] home = new long[2 * WORDS];

    private long[] events = home;
    private boolean borrowed;
    private int head;
    private int tail;

    /** Messages that come after all those in the array. It is empty whenever the array is. */
    private @Nullable EventHeap later;

    private @Nullable PayloadTable objects;

    /** The channel that bounds this link, or null if the sender is in the same partition. */
    @Nullable
    InputChannel input;

    Mailbox(boolean sampled) {
        this.sampled = sampled;
    }

    boolean isEmpty() {
        return head == tail;
    }

    /** How many messages a link has brought that are unread. */
    int size() {
        return (tail - head) / WORDS;
    }

    long firstTime() {
        return events[head + TIME];
    }

    int firstStep() {
        return Event.step(events[head + ROUTE]);
    }

    /** The time of a link's newest unread message, or 0. */
    long lastTime() {
        return isEmpty() ? 0 : events[tail - WORDS + TIME];
    }

    boolean startsBefore(Mailbox other) {
        return Event.before(events, head, other.events, other.head);
    }

    /** Adds a message that comes after all the others. */
    void append(long time, long route, long origin, long payload, ArrayPool spares) {
        if (tail == events.length) {
            makeRoom(spares);
        }
        EventArrays.put(events, tail, time, route, origin, payload);
        tail += WORDS;
    }

    /** Adds a message in its place. */
    void insert(long time, long route, long origin, long payload, ArrayPool spares) {
        repay(spares);
        if (tail - head > MOST_MOVED && EventArrays.precedes(time, route, origin, events, tail - MOST_MOVED)) {
            spill();
        }
        if (later != null && !later.isEmpty() && !EventArrays.precedes(time, route, origin, later.events(), 0)) {
            later.add(time, route, origin, payload);
            return;
        }
        // Sliding back early keeps a mailbox that is never empty to a few cache lines.
        if (tail == events.length || head > tail - head) {
            settle(spares);
        }
        EventArrays.insert(events, head, tail, time, route, origin, payload);
        tail += WORDS;
    }

    /** Fills an empty mailbox with part of an array that it only reads. */
    void borrow(long[] parcels, int from, int to) {
        events = parcels;
        head = from;
        tail = to;
        borrowed = true;
    }

    /** Stops reading a borrowed array. */
    void repay(ArrayPool spares) {
        if (borrowed) {
            settle(spares);
        }
    }

    /** Keeps an object until its message is taken, and returns the payload word for that message. */
    long deposit(@Nullable Object object) {
        if (objects == null) {
            objects = new PayloadTable();
        }
        return objects.deposit(object);
    }

    void takeInto(Envelope<Object> envelope, ArrayPool spares) {
        long route = events[head + ROUTE];
        long payload = events[head + PAYLOAD];
        envelope.fill(events[head + TIME], route, events[head + ORIGIN], payload);
        if (Event.kind(route) == Event.OBJECT) {
            envelope.enclose(Objects.requireNonNull(objects).claim(payload));
        }
        head += WORDS;
        if (head == tail) {
            emptied(spares);
        }
    }

    /** Drops a sampled link's values that another has replaced before a time. */
    void dropReplacedBefore(long time) {
        for (; tail - head > WORDS && events[head + WORDS + TIME] < time; head += WORDS) {
            if (objects != null && Event.kind(events[head + ROUTE]) == Event.OBJECT) {
                objects.claim(events[head + PAYLOAD]);
            }
        }
    }

    /** Empties the mailbox, counting what it held. */
    void discardInto(@Nullable Backlog backlog) {
        if (backlog != null && !isEmpty()) {
            backlog.add(events[head + ROUTE], (tail - head) / WORDS + (later == null ? 0L : later.size()));
        }
        events = home;
        borrowed = false;
        head = 0;
        tail = 0;
        later = null;
        objects = null;
    }

    private void emptied(ArrayPool spares) {
        head = 0;
        tail = 0;
        if (borrowed) {
            borrowed = false;
            events = home;
        } else if (later != null && !later.isEmpty()) {
            EventArrays.copy(later.events(), 0, events, 0);
            later.removeFirst();
            tail = WORDS;
        } else if (events != home) {
            spares.give(events);
            events = home;
        }
    }

    private void spill() {
        if (later == null) {
            later = new EventHeap();
        }
        EventArrays.forEach(events, head + WORDS, tail, later);
        tail = head + WORDS;
    }

    /** A network's mailboxes all fill at the same time, so they could not share a spare. Each keeps a modest array. */
    private void settle(ArrayPool spares) {
        makeRoom(spares);
        if (events != home && events.length <= MOST_KEPT) {
            home = events;
        }
    }

    private void makeRoom(ArrayPool spares) {
        int length = tail - head;
        long[] own = borrowed ? home : events;
        long[] roomy = 2 * length <= own.length ? own : spares.take(EventArrays.grown(Math.max(own.length, length), 0));
        borrowed = false;
        System.arraycopy(events, head, roomy, 0, length);
        if (roomy != events) {
            events = roomy;
        }
        head = 0;
        tail = length;
    }
}

package dev.nudge.engine.kernel.process;

import static dev.nudge.engine.spec.Event.ORIGIN;
import static dev.nudge.engine.spec.Event.PAYLOAD;
import static dev.nudge.engine.spec.Event.ROUTE;
import static dev.nudge.engine.spec.Event.TIME;
import static dev.nudge.engine.spec.Event.WORDS;

import dev.nudge.engine.context.Envelope;
import dev.nudge.engine.kernel.queue.EventArrays;
import dev.nudge.engine.run.failure.Backlog;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.EventOrder;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** The unread messages at one port of a process, in order. A link's include those in the process's future. */
final class Mailbox {
    final boolean sampled;

    /** The array that it keeps when it is empty. */
    private final long[] own = new long[2 * WORDS];

    private long[] events = own;
    private int head;
    private int tail;

    /** The object payloads, in the order of their messages. */
    private @Nullable Queue<Object> objects;

    /** The channel that bounds this link, or null if the sender is in the same partition. */
    @Nullable
    ChannelBound channel;

    /** A read has relied on there being no further message before this time. */
    long closedBefore;

    Mailbox(boolean sampled) {
        this.sampled = sampled;
    }

    boolean isEmpty() {
        return head == tail;
    }

    int size() {
        return (tail - head) / WORDS;
    }

    int countBefore(long time) {
        int at = head;
        while (at < tail && events[at + TIME] < time) {
            at += WORDS;
        }
        return (at - head) / WORDS;
    }

    long firstTime() {
        return events[head + TIME];
    }

    int firstStep() {
        return Event.step(events[head + ROUTE]);
    }

    /** The time of the newest unread message, or 0. */
    long lastTime() {
        return isEmpty() ? 0 : events[tail - WORDS + TIME];
    }

    boolean startsBefore(Mailbox other) {
        return EventOrder.before(events, head, other.events, other.head);
    }

    void append(long time, long route, long origin, long payload, @Nullable Object object, ArrayPool arrays) {
        if (tail == events.length) {
            makeRoom(arrays);
        }
        if (object != null) {
            if (objects == null) {
                objects = new ArrayDeque<>(2);
            }
            objects.add(object);
        }
        EventArrays.put(events, tail, time, route, origin, payload);
        tail += WORDS;
    }

    void takeInto(Envelope<Object> envelope, ArrayPool arrays) {
        long route = events[head + ROUTE];
        envelope.fill(events[head + TIME], route, events[head + ORIGIN], events[head + PAYLOAD], takeObject(route));
        head += WORDS;
        if (head == tail) {
            head = 0;
            tail = 0;
            if (events != own) {
                arrays.give(events);
                events = own;
            }
        }
    }

    /** Drops a sampled link's values that another has replaced before a time. */
    void dropReplacedBefore(long time) {
        for (; tail - head > WORDS && events[head + WORDS + TIME] < time; head += WORDS) {
            takeObject(events[head + ROUTE]);
        }
    }

    /** Empties the mailbox, counting what it held. */
    void discardInto(@Nullable Backlog backlog) {
        if (backlog != null && !isEmpty()) {
            backlog.add(events[head + ROUTE], size());
        }
        events = own;
        head = 0;
        tail = 0;
        objects = null;
    }

    private @Nullable Object takeObject(long route) {
        return Event.kind(route) == Event.OBJECT
                ? Objects.requireNonNull(objects).remove()
                : null;
    }

    private void makeRoom(ArrayPool arrays) {
        int length = tail - head;
        long[] roomy = 2 * length <= events.length ? events : arrays.take(EventArrays.grown(events.length, 0));
        System.arraycopy(events, head, roomy, 0, length);
        if (roomy != events) {
            events = roomy;
        }
        head = 0;
        tail = length;
    }
}

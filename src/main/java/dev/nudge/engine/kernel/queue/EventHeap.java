package dev.nudge.engine.kernel.queue;

import static dev.nudge.engine.spec.Event.ORIGIN;
import static dev.nudge.engine.spec.Event.PAYLOAD;
import static dev.nudge.engine.spec.Event.ROUTE;
import static dev.nudge.engine.spec.Event.TIME;
import static dev.nudge.engine.spec.Event.WORDS;

import dev.nudge.engine.spec.EventOrder;
import java.util.Arrays;

/** A binary heap of events in one flat array: what keeps the faster queues at O(log n) for any pattern of delays. */
final class EventHeap implements EventSink {
    private static final long[] EMPTY = {};

    private long[] events = EMPTY;
    private int end;

    boolean isEmpty() {
        return end == 0;
    }

    int size() {
        return end / WORDS;
    }

    /** The events, with the first at offset 0. */
    long[] events() {
        return events;
    }

    @Override
    public void add(long time, long route, long origin, long payload) {
        if (end == events.length) {
            events = Arrays.copyOf(events, EventArrays.grown(end, 4 * WORDS));
        }
        long[] heap = events;
        int hole = end;
        end += WORDS;
        while (hole > 0) {
            int parent = (hole - WORDS) / (2 * WORDS) * WORDS;
            if (!EventArrays.precedes(time, route, origin, heap, parent)) {
                break;
            }
            EventArrays.copy(heap, parent, heap, hole);
            hole = parent;
        }
        EventArrays.put(heap, hole, time, route, origin, payload);
    }

    void removeFirst() {
        long[] heap = events;
        end -= WORDS;
        int last = end;
        int hole = 0;
        while (hole < last / 2 && 2 * hole + WORDS < last) {
            int child = 2 * hole + WORDS;
            // The right child may be the last event itself, which then ends the loop.
            child += EventOrder.before(heap, child + WORDS, heap, child) ? WORDS : 0;
            if (!EventOrder.before(heap, child, heap, last)) {
                break;
            }
            EventArrays.copy(heap, child, heap, hole);
            hole = child;
        }
        EventArrays.copy(heap, last, heap, hole);
    }

    void moveFirstTo(EventSink sink) {
        long time = events[TIME];
        long route = events[ROUTE];
        long origin = events[ORIGIN];
        long payload = events[PAYLOAD];
        removeFirst();
        sink.add(time, route, origin, payload);
    }

    void forEach(EventSink sink) {
        EventArrays.forEach(events, 0, end, sink);
    }
}

package dev.nudge.engine.kernel.queue;

import static dev.nudge.engine.spec.Event.TIME;
import static dev.nudge.engine.spec.Event.WORDS;

import dev.nudge.engine.spec.Time;

/**
 * Events that are taken one at a time from the front of a sorted array. Those that cannot be put in their place there
 * wait in a heap, and join the front when their turn comes. The usual case is final and small, so that one compiled loop
 * serves both kinds of queue.
 */
public abstract sealed class EventQueue permits Calendar, Window {
    /** The events lie from {@code front} up to {@code end}, where a time of "never" is the sentinel. */
    long[] sorted = {0, 0, 0, 0, Time.NEVER};

    int front = WORDS;
    int end = WORDS;

    /** The events that may come before the last in the array. */
    EventHeap near = new EventHeap();

    /** An event in the array that is earlier than this comes before all in the heap. */
    long nearTime = Time.NEVER;

    /** Whether any event is before a limit. If so, the next is at {@link #first} in {@link #events}, until an add. */
    public final boolean hasBefore(long limit) {
        long time = sorted[front + TIME];
        return (time < limit && time < nearTime) || findFirst(limit);
    }

    public final long[] events() {
        return sorted;
    }

    public final int first() {
        return front;
    }

    /** One word of the event that {@link #hasBefore} has just found. */
    public final long first(int word) {
        return sorted[front + word];
    }

    /** Removes the event that {@link #hasBefore} has just found. */
    public final void removeFirst() {
        front += WORDS;
    }

    /** Brings the next event to the front, and returns whether it is before the limit. */
    abstract boolean findFirst(long limit);

    /** Moves the heap's first event, which must be the next, to the front of the array. */
    final void promoteFromHeap() {
        if (front == 0) {
            EventArrays.pass(sorted, 0, near);
        } else {
            front -= WORDS;
        }
        EventArrays.copy(near.events(), 0, sorted, front);
        near.removeFirst();
    }
}

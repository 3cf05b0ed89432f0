package dev.nudge.tools.explore.run;

import java.util.PriorityQueue;
import java.util.Queue;

/** Simulated time, in nanoseconds, and what is yet to happen. Events of one time happen in the order of scheduling. */
public final class EventQueue {
    /** Something that happens at a time. */
    public abstract static class Event implements Comparable<Event> {
        private long time;
        private long order;
        private boolean cancelled;

        protected abstract void happen();

        public final void cancel() {
            cancelled = true;
        }

        public final boolean isCancelled() {
            return cancelled;
        }

        @Override
        public final int compareTo(Event other) {
            return time != other.time ? Long.compare(time, other.time) : Long.compare(order, other.order);
        }
    }

    private final Queue<Event> events = new PriorityQueue<>(64);
    private long now;
    private long scheduled;

    public long now() {
        return now;
    }

    public void add(long time, Event event) {
        event.time = time;
        event.order = scheduled++;
        events.add(event);
    }

    public void add(long time, Runnable action) {
        add(time, new Event() {
            @Override
            protected void happen() {
                action.run();
            }
        });
    }

    /** How many events have been scheduled. */
    long scheduled() {
        return scheduled;
    }

    long nextTime() {
        return events.element().time;
    }

    void runNext() {
        Event next = events.remove();
        now = next.time;
        if (!next.cancelled) {
            next.happen();
        }
    }
}

package dev.nudge.engine.tuner;

import java.util.Arrays;

/**
 * What was measured between two pauses.
 *
 * @param ticks how far the earliest pending event moved
 * @param slices how many separate pieces the work came in
 * @param busy the nanoseconds that each worker spent running PEs
 */
public record Epoch(long nanos, long events, long ticks, long slices, long[] busy) {
    public int workers() {
        return busy.length;
    }

    public double eventsPerNano() {
        return (events + 1.0) / nanos;
    }

    /** The share of the workers' time that went into running PEs. */
    public double efficiency() {
        return (double) work() / nanos / busy.length;
    }

    /** How many times its fair share the busiest worker did. */
    public double imbalance() {
        return (double) busy[busiest()] * busy.length / Math.max(1, work());
    }

    public int busiest() {
        int busiest = 0;
        for (int worker = 1; worker < busy.length; worker++) {
            busiest = busy[worker] > busy[busiest] ? worker : busiest;
        }
        return busiest;
    }

    /** The nanoseconds of work that there are in a span of simulated time. */
    public double workWithin(long span) {
        return (double) work() * span / Math.max(1, ticks);
    }

    /** The nanoseconds of work that some events take. */
    public double workFor(long count) {
        return (double) work() * count / Math.max(1, events);
    }

    /** The events that there are in a span of simulated time. */
    public double eventsWithin(long span) {
        return (double) events * span / Math.max(1, ticks);
    }

    private long work() {
        return Arrays.stream(busy).sum();
    }
}

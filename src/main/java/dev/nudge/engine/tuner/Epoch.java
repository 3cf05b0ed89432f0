package dev.nudge.engine.tuner;

/**
 * What was measured between two pauses.
 *
 * @param ticks how far the earliest pending event moved
 * @param slices how many separate pieces the work came in
 * @param busy the nanoseconds that each worker spent running PEs
 * @param delivered the events that each worker delivered
 */
public record Epoch(long nanos, long ticks, long slices, long[] busy, long[] delivered) {
    public int workers() {
        return busy.length;
    }

    public long events() {
        return sum(delivered);
    }

    public double eventsPerNano() {
        return (events() + 1.0) / nanos;
    }

    /** How many workers were running PEs, on average. No fewer workers than that could have kept up. */
    public double parallelism() {
        return (double) sum(busy) / nanos;
    }

    /** The share of the workers' time that went into running PEs. */
    public double efficiency() {
        return parallelism() / workers();
    }

    /** How many times its fair share of the time a worker was busy for. */
    public double timeShare(int worker) {
        return (double) busy[worker] * workers() / Math.max(1, sum(busy));
    }

    /** How many times its fair share of the events a worker delivered. */
    public double eventShare(int worker) {
        return (double) delivered[worker] * workers() / Math.max(1, events());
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
        return (double) sum(busy) * span / Math.max(1, ticks);
    }

    /** The nanoseconds of work that some events take. */
    public double workFor(long count) {
        return (double) sum(busy) * count / Math.max(1, events());
    }

    /** The events that there are in a span of simulated time. */
    public double eventsWithin(long span) {
        return (double) events() * span / Math.max(1, ticks);
    }

    private static long sum(long[] values) {
        long sum = 0;
        for (long value : values) {
            sum += value;
        }
        return sum;
    }
}

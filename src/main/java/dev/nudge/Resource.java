package dev.nudge;

/**
 * Slots that a PE's {@linkplain Activity activities} take turns to hold, such as the tellers of a bank. Make one with
 * {@link Context#resource}.
 *
 * <pre>{@code
 * try (Resource.Request turn = tellers.request()) {
 *     if (turn.await(patience)) {
 *         pe.hold(service);
 *     }
 * }
 * }</pre>
 *
 * <p>Requests rank by priority, the lowest number first, then by time, and at one time a preempting one first. Without
 * a priority it is 0, so the resource is first come, first served.
 */
public interface Resource {
    /** Waits for a slot. Closing the request releases it. */
    Request acquire();

    /** As {@link #acquire()}, with a priority. */
    Request acquire(int priority);

    /**
     * As {@link #acquire(int)}, but if this request ranks above all that wait, and above a holder, it takes the slot of the
     * lowest holder. That activity gets an {@link Interrupt} whose cause is its own request.
     */
    Request preempt(int priority);

    /** Joins the queue without waiting. The request keeps its place until it is closed or cancelled. */
    Request request();

    /** As {@link #request()}, with a priority. */
    Request request(int priority);

    /** As {@link #preempt}, without waiting. */
    Request requestPreempting(int priority);

    /** The number of slots. */
    int capacity();

    /** Changes the number of slots, to 0 or more. Holders keep theirs, also beyond the new capacity. */
    void setCapacity(int capacity);

    /** The number of slots that are held. */
    int inUse();

    /** The number of requests that wait. */
    int queueLength();

    /**
     * A claim on one slot. It is done once it has been granted, and gives the time at which it was. An activity that is
     * handed one calls {@link #await()} or {@link #use} on it, and so becomes the one that a preemption interrupts.
     */
    interface Request extends Awaitable<Long>, AutoCloseable {
        /**
         * Waits for the slot, and holds it for so many ticks of work. If it is preempted, it waits again in the place that
         * it first had, and resumes where it stopped.
         *
         * @throws Interrupt for any other cause, with the work that was left as its {@link Interrupt#remaining}
         */
        default void use(long ticks) {
            throw new UnsupportedOperationException("only a request that Nudge made can be used");
        }

        /** Releases the slot, or leaves the queue. It is an error to close a request twice. */
        @Override
        void close();
    }
}

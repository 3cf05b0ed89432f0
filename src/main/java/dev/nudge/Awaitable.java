package dev.nudge;

import java.util.List;

/**
 * Something that happens once, and that an {@linkplain Activity activity} can wait for: a timeout, a request, a signal or
 * the end of another activity. Making one does not wait. Only the PE that made it may use it.
 *
 * <pre>{@code
 * Awaitable<Job> job = jobs.requestGet();
 * job.or(closingTime).await();
 * if (job.isDone()) {
 *     work(job.value());
 * }
 * }</pre>
 *
 * <p>When a wait ends, each get, put or read in it that is still queued is cancelled, so that it cannot take something
 * later with nobody looking. Two things can be done at once, and one can be done just as an {@link Interrupt} arrives, so
 * ask each {@link #isDone}.
 *
 * @param <T> what it gives when it is done
 */
public interface Awaitable<T> {
    /**
     * Waits until it is done, and returns its {@link #value}. A handler cannot wait, and may call this only on something
     * that is done.
     *
     * @throws Interrupt if the caller is interrupted first
     */
    T await();

    /**
     * Waits for at most {@code timeout} ticks, and returns whether it is done. If it is not, a request is cancelled. A
     * request that is granted just as the time runs out counts as done.
     *
     * @throws Interrupt if the caller is interrupted first
     */
    boolean await(long timeout);

    /** Whether it has happened. */
    boolean isDone();

    /** What it gave. It is an error if it is not done. */
    T value();

    /**
     * Withdraws a request or stops a timer, unless that is done or cancelled already, and returns whether it did. It is an
     * error to cancel an activity or a signal, and to start waiting for what has been cancelled.
     */
    boolean cancel();

    /** Is done when this or the other is. See {@link Context#anyOf}. */
    Awaitable<List<Awaitable<?>>> or(Awaitable<?> other);

    /** Is done when both this and the other are. See {@link Context#allOf}. */
    Awaitable<List<Awaitable<?>>> and(Awaitable<?> other);
}

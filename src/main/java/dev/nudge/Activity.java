package dev.nudge;

/**
 * Blocking code that runs inside a PE, started by {@link Context#spawn}. A PE's activities run one at a time and in order
 * of time, so they may share its variables freely. The body of a process is an activity too.
 *
 * <pre>{@code
 * bank.process(pe -> {
 *     Resource counter = pe.resource("counter", 1);
 *     while (true) {
 *         pe.hold(10);
 *         pe.spawn("customer", customer -> {
 *             try (var _ = counter.acquire()) {
 *                 customer.hold(8);
 *             }
 *         });
 *     }
 * });
 * }</pre>
 *
 * <p>As an {@link Awaitable} it is done when its body has returned, and gives the time at which it did.
 */
public interface Activity extends Awaitable<Long> {
    /** The name that it was given. Errors add its number within the PE, as in {@code customer#12}. */
    String name();

    /** Waits until it has finished. */
    void join();

    /**
     * Ends its wait with an {@link Interrupt}, as soon as the caller next waits or returns. Returns false, and does nothing,
     * if it has finished.
     */
    boolean interrupt(Object cause);
}

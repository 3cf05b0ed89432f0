package dev.nudge;

/**
 * News that any number of a PE's {@linkplain Activity activities} can wait for. Make one with {@link Context#signal}. It is
 * done from when it is fired until it is reset, and gives the time at which it was fired.
 */
public interface Signal extends Awaitable<Long> {
    /** Wakes all who wait. It does nothing if the signal is done already. */
    void fire();

    /** Makes later waits wait for the next {@link #fire}. Those that the last one woke still wake. */
    void reset();
}

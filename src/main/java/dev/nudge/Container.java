package dev.nudge;

/**
 * An amount of something uniform, such as fuel, that a PE's {@linkplain Activity activities} share. Make one with {@link
 * Context#container}.
 *
 * <p>Amounts are whole numbers, so choose a small enough unit. One that is negative or above the capacity is an error.
 * Gets are served in order, so a large one holds up those behind it, and so are puts.
 */
public interface Container {
    /** Waits for room, and adds an amount. */
    void put(long amount);

    /** Waits until there is enough, and takes an amount. */
    void get(long amount);

    /** As {@link #put}, without waiting. */
    Awaitable<Long> requestPut(long amount);

    /** As {@link #get}, without waiting. */
    Awaitable<Long> requestGet(long amount);

    /** The most that it can hold. */
    long capacity();

    /** The amount that it holds. */
    long level();

    /** The number of gets and puts that wait. */
    int queueLength();
}

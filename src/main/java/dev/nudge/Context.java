package dev.nudge;

import java.time.Duration;

/**
 * What a PE can do without blocking. Only that PE's own code may use it, on the thread that Nudge called.
 *
 * <p>A PE sees messages in the order of (time, step, sender's id, sender's send count). The step counts zero-delay hops
 * within one time, and ids follow the order of declaration. An object is handed over by reference: do not change it
 * after sending. A {@code delay} is added to the latency.
 */
public interface Context {
    /** This PE's clock, in ticks. */
    long now();

    /** This PE's index in its group. */
    int index();

    /** This PE's name, as {@code clerk} or {@code rank[3]}. */
    String name();

    /** This PE's own random numbers. */
    RandomStream random();

    /** See {@link Model#ticks}. */
    long ticks(Duration duration);

    /** Sends an object on a link. */
    default <T> void send(Link<T> link, T payload) {
        send(link, payload, 0);
    }

    /** Sends an object on a link. It is an error if it would overtake an earlier message. */
    <T> void send(Link<T> link, T payload, long delay);

    /** Sends a {@code long} on a link, allocating nothing. */
    default void send(Link<Long> link, long payload) {
        send(link, payload, 0);
    }

    /** Sends a {@code long} on a link, allocating nothing. */
    void send(Link<Long> link, long payload, long delay);

    /** Sends a {@code double} on a link, allocating nothing. */
    default void send(Link<Double> link, double payload) {
        send(link, payload, 0);
    }

    /** Sends a {@code double} on a link, allocating nothing. */
    void send(Link<Double> link, double payload, long delay);

    /** Sends an object to the member at index {@code to}. */
    default <T> void send(Network<T> network, int to, T payload) {
        send(network, to, payload, 0);
    }

    /** Sends an object to the member at index {@code to}. */
    <T> void send(Network<T> network, int to, T payload, long delay);

    /** Sends a {@code long} to the member at index {@code to}, allocating nothing. */
    default void send(Network<Long> network, int to, long payload) {
        send(network, to, payload, 0);
    }

    /** Sends a {@code long} to the member at index {@code to}, allocating nothing. */
    void send(Network<Long> network, int to, long payload, long delay);

    /** Sends a {@code double} to the member at index {@code to}, allocating nothing. */
    default void send(Network<Double> network, int to, double payload) {
        send(network, to, payload, 0);
    }

    /** Sends a {@code double} to the member at index {@code to}, allocating nothing. */
    void send(Network<Double> network, int to, double payload, long delay);

    /** Sends to every reader of a facility that this PE writes. All readers get the same object. */
    <T> void write(Facility<T> facility, T payload);

    /** Has this PE's handler called after a delay. A process uses {@link ProcessContext#hold(long)} instead. */
    void timer(long delay, long payload);

    /** As {@link #timer(long, long)}, with any payload. */
    void timer(long delay, Object payload);

    /**
     * Promises that no later message on the link arrives before {@code time}. This adds lookahead and changes no
     * result. Breaking the promise is an error.
     */
    void promise(Link<?> link, long time);

    /**
     * Changes the latency of a link that this PE sends on. After it is lowered, no message arrives sooner than one sent
     * now would have under the old latency. A latency declared above zero must stay above zero.
     */
    void setLatency(Link<?> link, long latency);

    /** Adds to a counter, or changes a level. */
    void add(Metric metric, long amount);

    /** Records a value, which is not negative, in a histogram. */
    void record(Metric metric, long value);
}

package dev.nudge;

import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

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

    /**
     * Converts a time in the model's {@linkplain Model#unit unit} to the nearest tick: {@code
     * pe.hold(pe.ticks(pe.random().exponential(0.4)))}. It is an error if the model names no unit, and the run warns if the
     * tick is too coarse for the times that were converted.
     */
    default long ticks(double units) {
        throw notNudges();
    }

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

    /**
     * Has this PE's handler called after a delay. A process uses {@link ProcessContext#hold(long)} instead. For a timer that
     * can be cancelled, see {@link #schedule}.
     */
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

    /**
     * Starts an {@link Activity} in this PE, as soon as the caller next waits or returns. Its body is given a context with
     * which it can hold, send and read this PE's links. It is a deadlock if it still waits when nothing more can happen.
     *
     * <p>In a process, the activities and the body all have the same context. A handler's own context lasts only for one
     * call, so its activities must use the one that they are given. From the first time that one of them reads a link or a
     * network, that source's messages wait for activities, and no longer go to the handler.
     */
    default Activity spawn(String name, Body body) {
        throw notNudges();
    }

    /** As {@link #spawn}, for an activity that may be left waiting when the phase ends. */
    default Activity spawnServer(String name, Body body) {
        throw notNudges();
    }

    /**
     * Starts a delay without waiting for it. It gives the time at which it ends. While nobody waits for it, it does not
     * prolong the run.
     */
    default Awaitable<Long> timeout(long delay) {
        throw notNudges();
    }

    /**
     * Runs an action after a delay, unless it is {@linkplain Awaitable#cancel cancelled} first. A cancelled one is no event
     * and does not prolong the run. The action cannot wait, and must use the context that it is given.
     */
    default Awaitable<Long> schedule(long delay, Consumer<Context> action) {
        throw notNudges();
    }

    /**
     * Runs an action at the present time, once all of this time's messages are in, also those that zero-delay hops have yet
     * to bring. The action cannot wait, and must use the context that it is given.
     */
    default void atEndOfInstant(Consumer<Context> action) {
        throw notNudges();
    }

    /** Is done when any of these is, or at once if there are none. It gives those that are done, in their order here. */
    default Awaitable<List<Awaitable<?>>> anyOf(Collection<? extends Awaitable<?>> awaitables) {
        throw notNudges();
    }

    /** Is done when all of these are, and gives them. */
    default Awaitable<List<Awaitable<?>>> allOf(Collection<? extends Awaitable<?>> awaitables) {
        throw notNudges();
    }

    /**
     * Makes a resource for this PE's activities, which lasts for this phase. The result has its metrics {@code NAME.inUse},
     * {@code .capacity}, {@code .queue} and {@code .wait}, and the output {@code NAME.utilization}. Those of one name add up,
     * over all PEs.
     */
    default Resource resource(String name, int capacity) {
        throw notNudges();
    }

    /** Makes a first-in, first-out store with no limit. */
    default <T> Store<T> store(String name) {
        return store(name, Integer.MAX_VALUE);
    }

    /** Makes a first-in, first-out store. It reports as a {@link #resource} does, with {@code level} for {@code inUse}. */
    default <T> Store<T> store(String name, int capacity) {
        throw notNudges();
    }

    /** Makes a store whose least item leaves first, or of equals the oldest. {@code Integer.MAX_VALUE} is no limit. */
    default <T> Store<T> store(String name, int capacity, Comparator<? super T> order) {
        throw notNudges();
    }

    /** Makes a container that starts at a level. {@code Long.MAX_VALUE} is no limit. It reports as a store does. */
    default Container container(String name, long capacity, long level) {
        throw notNudges();
    }

    /** Makes a signal. The result has its metrics {@code NAME.queue} and {@code NAME.wait}. */
    default Signal signal(String name) {
        throw notNudges();
    }

    private static UnsupportedOperationException notNudges() {
        return new UnsupportedOperationException("only a context that Nudge made can do this");
    }
}

package dev.nudge;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * What a process or an {@link Activity} can do, blocking included. A read moves the clock forward to the message's time if that is later.
 *
 * <p>A message that arrives just as a timeout runs out is in time. When a phase ends, a process that still waits is
 * unwound by an {@link Error}, which it should not catch.
 */
public interface ProcessContext extends Context {
    /** Lets time pass. A hold of zero counts as one step, or among activities lets the others that are due run first. */
    void hold(long ticks);

    /** Lets time pass, in a model that has named its {@linkplain Model#tick tick}. */
    default void hold(Duration duration) {
        hold(ticks(duration));
    }

    /** Takes the next message on a link. This is the cheapest read: it needs no synchronisation. */
    <T> T read(Link<T> link);

    /** As {@link #read(Link)}, allocating nothing. */
    long readLong(Link<Long> link);

    /** As {@link #read(Link)}, allocating nothing. */
    double readDouble(Link<Double> link);

    /** Takes the next message on a link, or nothing once {@code timeout} ticks have passed. */
    default <T> Optional<T> read(Link<T> link, long timeout) {
        return readAny(List.of(link), timeout).map(Message::payload);
    }

    /** Takes the earliest message that any writer has written to a facility. */
    <T> Message<T> read(Facility<T> facility);

    /** Takes the earliest message on any of the links. */
    default Message<?> readAny(Link<?>... links) {
        return this.<Object>readAny(List.of(links));
    }

    /** Takes the earliest message on any of the links. */
    <T> Message<T> readAny(List<? extends Link<? extends T>> links);

    /** Takes the earliest message on any of the links, or nothing once {@code timeout} ticks have passed. */
    <T> Optional<Message<T>> readAny(List<? extends Link<? extends T>> links, long timeout);

    /** Takes the earliest message that has come over a network. */
    <T> Message<T> receive(Network<T> network);

    /** Takes the earliest message that has come over a network, or nothing once {@code timeout} ticks have passed. */
    <T> Optional<Message<T>> receive(Network<T> network, long timeout);

    /** The latest value to have arrived by now on a {@linkplain Link.Sync#SAMPLED sampled} link. No time passes. */
    <T> Optional<T> sample(Link<T> link);

    /** The latest value to have arrived by now from any writer, for a {@linkplain Link.Sync#SAMPLED sampling} reader. */
    <T> Optional<T> sample(Facility<T> facility);

    /** As {@link #read(Link)}, without waiting: to wait for a message or something else, as in {@code read.or(signal)}. */
    default <T> Awaitable<Message<T>> requestRead(Link<T> link) {
        throw notNudges();
    }

    /** As {@link #receive(Network)}, without waiting. */
    default <T> Awaitable<Message<T>> requestReceive(Network<T> network) {
        throw notNudges();
    }

    /** The activity that calls this, so that others can join or interrupt it. A process's body is named {@code main}. */
    default Activity activity() {
        throw notNudges();
    }

    private static UnsupportedOperationException notNudges() {
        return new UnsupportedOperationException("only a context that Nudge made has activities");
    }
}

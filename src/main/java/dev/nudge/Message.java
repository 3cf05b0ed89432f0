package dev.nudge;

/**
 * A delivered message or timer. One that a process has read is its to keep; one given to a handler is valid only
 * during that call.
 *
 * @param <T> the payload type
 */
public interface Message<T> {
    /** The payload, boxed if it is a primitive. */
    T payload();

    /** The payload, which must be a {@code long}. */
    long longValue();

    /** The payload, which must be a {@code double}. */
    double doubleValue();

    /** When it arrived. A process that was busy reads it later than this. */
    long time();

    /** The sender's address if a network brought it, and otherwise its index in its group. */
    int sender();

    /** Whether it is a timer that this PE set. */
    boolean isTimer();

    /** The link that brought it. It is an error to ask this of a timer or of a message from a network. */
    Link<T> link();

    /** Whether this link brought it. */
    boolean cameBy(Link<?> link);

    /** Whether this network brought it. */
    boolean cameBy(Network<?> network);

    /** Whether this facility brought it. */
    boolean cameBy(Facility<?> facility);
}

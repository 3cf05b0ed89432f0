package dev.nudge;

/**
 * A directed FIFO connection between two PEs. Its latency is its lookahead.
 *
 * @param <T> the payload type. {@code Long} and {@code Double} travel as primitives.
 */
public interface Link<T> {
    /** How a reader learns how far its writer has got. */
    enum Sync {
        /** As the run's protocol says. */
        DEFAULT,
        /** The writer pokes unasked. */
        POKES,
        /** The reader asks for a bound when it needs one. */
        APPOINTMENTS,
        /** The reader is a process that only ever {@linkplain ProcessContext#sample(Link) samples} the link. */
        SAMPLED
    }

    /** The sender. */
    Pe from();

    /** The receiver. */
    Pe to();

    /** The latency as declared, in ticks. */
    long latency();

    /** The name used in errors and reports; by default {@code from->to}. */
    String name();

    /** Sets the name, and returns this link. */
    Link<T> named(String name);

    /** Sets the synchronisation, and returns this link. Pokes and appointments give the same result. */
    Link<T> sync(Sync sync);
}

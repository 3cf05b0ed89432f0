package dev.nudge;

/**
 * An any-to-any connection within a group. Members are addressed by index, and may send to themselves.
 *
 * @param <T> the payload type. {@code Long} and {@code Double} travel as primitives.
 */
public interface Network<T> {
    /** The PEs that it joins. */
    Group members();

    /** The least latency, in ticks. */
    long latency();
}

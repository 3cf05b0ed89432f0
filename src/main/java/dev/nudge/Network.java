package dev.nudge;

/**
 * An any-to-any connection within a group, or across several. Members may send to themselves. In one group a member's
 * address is its index.
 *
 * @param <T> the payload type. {@code Long} and {@code Double} travel as primitives.
 */
public interface Network<T> {
    /** The PEs that it joins, in order of address. */
    Group members();

    /** The least latency, in ticks. */
    long latency();

    /** The address of a member. It is an error if the PE is none. */
    default int address(Pe member) {
        return member.index();
    }
}

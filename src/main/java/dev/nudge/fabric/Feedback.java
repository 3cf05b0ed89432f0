package dev.nudge.fabric;

/** What a sender has learnt of a packet. It is valid only during the call. Nudge implements this, and may add methods. */
public interface Feedback {
    /** What became of the packet. */
    enum Kind {
        /** It arrived. One acknowledgement may stand for several packets, and describes the last of them. */
        ACK,
        /** A full queue cut it to its header, and it will be sent again. */
        TRIM,
        /** Nothing was heard of it in time, and it will be sent again. */
        TIMEOUT
    }

    /** What became of the packet. */
    Kind kind();

    /** The bytes newly known to have arrived, which may be 0, or those that were lost. {@link Flow#inFlight} is without them. */
    long bytes();

    /** The time since the packet was sent, or -1 after a timeout or if it is unclear which copy is meant. */
    long rtt();

    /** Whether a switch gave it a congestion mark (ECN). */
    boolean marked();

    /** Whether it was trimmed at the link to its receiver, which no other path would have avoided. */
    boolean lastHop();

    /** The path that its {@link Balancer} chose. */
    int path();
}

package dev.nudge.engine.spec;

/** What carries messages between PEs. */
public sealed interface Connection permits LinkSpec, NetworkSpec {
    /** Tells this connection from the others that reach the same PE. */
    int port();

    /** The latency as declared. */
    long latency();

    /** As in a message: {@code link "orders"}. */
    String description();
}

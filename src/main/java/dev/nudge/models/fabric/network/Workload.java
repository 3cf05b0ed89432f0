package dev.nudge.models.fabric.network;

import dev.nudge.Context;
import java.util.stream.Stream;

/** The traffic of one run: what each host does. */
public interface Workload {
    int NO_FLOW = -1;

    /** In place of a number of bytes: the flow goes on until the run ends. */
    long ENDLESS = -1;

    /** A flow that the workload would send if the run went on for long enough. */
    record Planned(int source, int flow, int target, long bytes) {}

    /** What runs on one host. It is called only by that host, which it may use during the call. */
    interface Application {
        /** That of a host that only receives. */
        Application IDLE = new Application() {};

        default void start(Host host) {}

        /** One of its {@linkplain Host#timer timers} is due, or a {@linkplain Fabric#signal signal} has come. */
        default void onSignal(Host host, long value) {}

        /** The last acknowledgement of a flow that it sent has come. */
        default void onSent(Host host, int flow) {}

        /** The last byte of a flow has arrived, and so have those of the flows that were sent in order before it. */
        default void onReceived(Host host, int source, int flow) {}
    }

    Application on(int host);

    /** All its flows, whether or not they have started. */
    default Stream<Planned> planned() {
        return Stream.empty();
    }

    /** The number by which users know a flow. */
    long id(int source, int flow);

    /**
     * Tells that a flow's last acknowledgement is on the link to its sender, and will arrive {@code delay} after the
     * fabric's lookahead. A signal sent now with that delay reaches any host just as the flow ends, which the sender itself
     * could not do without a connection of no latency. It is called by the sender's switch, and again for any duplicate.
     */
    default void beforeSent(Fabric fabric, Context pe, int flow, long delay) {}
}

package dev.nudge.models.fabric.traffic;

import dev.nudge.InputException;
import dev.nudge.models.fabric.network.FabricSettings;
import dev.nudge.models.fabric.network.Workload;
import dev.nudge.models.fabric.topology.FatTree;
import dev.nudge.models.fabric.topology.FatTree.Device;
import dev.nudge.models.fabric.topology.FatTree.Socket;
import dev.nudge.models.fabric.topology.Line;
import dev.nudge.models.fabric.topology.Routes;
import java.util.List;
import java.util.Optional;

/**
 * The flows of a run. It never changes, so any number of runs may share it.
 *
 * @param file what errors call it
 * @param hostsLine the line that gives the number of hosts
 * @param warnings apply if nobody has said what unit the starts are in
 */
public record Matrix(
        String file,
        int hosts,
        int hostsLine,
        List<Connection> connections,
        List<Trigger> triggers,
        List<Failure> failures,
        List<String> warnings) {
    /** In place of an index in {@link #triggers}. */
    static final int NONE = -1;

    static final int MOST_CONNECTIONS = 1 << 23;
    static final long MOST_BYTES = 1L << 40;

    /**
     * A flow. Triggers are given by their index, or are {@link #NONE}.
     *
     * @param bytes is {@link Workload#ENDLESS} for a flow that never ends
     * @param start in the unit that the run gives, for a flow that waits for no trigger
     * @param onSent is activated when the sender has every acknowledgement
     * @param onReceived is activated when the receiver has every byte
     */
    record Connection(
            long id,
            int line,
            int source,
            int target,
            long bytes,
            double start,
            int trigger,
            int onSent,
            int onReceived) {}

    /** Starts all its flows at its {@code count}th activation or, if it is a multishot, the next of them at each. */
    record Trigger(long id, boolean multishot, int count) {}

    /** A link that is down: a switch's uplink or, at the top tier, its downlink, numbered from 0. */
    record Failure(int line, int tier, int index, int link) {}

    public void requireSizeOf(FatTree tree) {
        if (tree.hosts() != hosts) {
            throw error(hostsLine, "Nodes is " + hosts + ", but the topology has " + tree.hosts());
        }
    }

    /** The error for a run with no end time, if a flow is endless. */
    public Optional<InputException> refusalWithoutEndTime() {
        return connections.stream()
                .filter(flow -> flow.bytes == Workload.ENDLESS)
                .findFirst()
                .map(flow -> error(
                        flow.line,
                        "size 0 is a flow that never ends, so the run needs an end time: give --until, in ns"));
    }

    void requireStartsInRange(double picosPerUnit) {
        for (Connection flow : connections) {
            if (flow.start * picosPerUnit > FabricSettings.LATEST_START) {
                throw error(
                        flow.line,
                        "start " + Line.plain(flow.start) + " is after the latest time, 100,000 s; if it is in"
                                + " picoseconds, --set startUnit=ps");
            }
        }
    }

    /** The routes that the failures leave, which must serve every flow. */
    public Routes routesOn(FatTree tree) {
        Routes routes = new Routes(
                tree, failures.stream().map(failure -> socket(failure, tree)).toList());
        for (Connection flow : connections) {
            if (!routes.connects(flow.source, flow.target)) {
                throw error(flow.line, "the failures leave no route from host " + flow.source + " to " + flow.target);
            }
        }
        return routes;
    }

    private Socket socket(Failure failure, FatTree tree) {
        int tier = failure.tier;
        Device device = new Device(tier, failure.index);
        int switches = tier > tree.top() ? 0 : tree.count(tier);
        if (failure.index >= switches) {
            throw error(failure.line, "there is no " + device + ": the topology has " + switches + " of that type");
        }
        int first = tier == tree.top() ? 0 : tree.downPorts(tier);
        int links = tree.ports(tier) - first;
        if (failure.link >= links) {
            throw error(
                    failure.line, "link_id is " + failure.link + ", but " + device + " has links 0 to " + (links - 1));
        }
        return new Socket(device, first + failure.link);
    }

    private InputException error(int line, String cause) {
        return new InputException(file + ":" + line + ": " + cause);
    }
}

package dev.nudge.models.fabric.topology;

import dev.nudge.models.fabric.topology.FatTree.Device;
import dev.nudge.models.fabric.topology.FatTree.Socket;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The shortest routes of a fat tree that avoid the links that are down. */
public final class Routes {
    private final FatTree tree;
    private final Set<Socket> down = new HashSet<>();

    /** {@code failures} has either end of each link that is down. */
    public Routes(FatTree tree, List<Socket> failures) {
        this.tree = tree;
        for (Socket failure : failures) {
            down.add(failure);
            down.add(tree.peer(failure));
        }
    }

    public boolean hasFailures() {
        return !down.isEmpty();
    }

    public boolean connects(int host, int other) {
        return !hasFailures() || reaches(new Device(FatTree.HOST, host), other);
    }

    /** The ports of a switch from which a host can be reached. */
    public int[] ports(Device from, int host) {
        return usable(from, host).toArray();
    }

    private boolean reaches(Device from, int host) {
        return from.equals(new Device(FatTree.HOST, host))
                || usable(from, host).findFirst().isPresent();
    }

    private IntStream usable(Device from, int host) {
        return shortest(from, host).filter(port -> {
            Socket socket = new Socket(from, port);
            return !down.contains(socket) && reaches(tree.peer(socket).device(), host);
        });
    }

    private IntStream shortest(Device from, int host) {
        int tier = from.tier();
        int offset = host - tree.firstHost(from);
        if (offset < 0 || offset >= tree.span(tier)) {
            return IntStream.range(tree.downPorts(tier), tree.ports(tier));
        }
        int bundle = tree.tier(tier).bundle();
        int first = offset / tree.span(tier - 1) * bundle;
        return IntStream.range(first, first + bundle);
    }
}

package dev.nudge.models.fabric.network;

import dev.nudge.Context;
import dev.nudge.Metric;
import dev.nudge.models.fabric.topology.FatTree;
import dev.nudge.models.fabric.topology.FatTree.Device;
import dev.nudge.models.fabric.topology.Routes;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A switch that stores and forwards, and hashes each packet's target and entropy to choose among equal routes. */
final class Switch implements Node {
    private final Device device;
    private final Port[] ports;
    private final Metric queued;

    private final boolean topOfRack;
    private final int firstHost;
    private final int hostsBelow;
    private final int hostsPerChild;
    private final int bundle;
    private final int downPorts;
    private long salt;

    /** Only where links are down: the routes, and the ports found so far for each rack. */
    private final @Nullable Routes detours;

    private final int[] @Nullable [] portsByRack;
    private final int rackSize;

    /** The ports that may have a queue. One timer serves them all, at the earliest of their deadlines. */
    private final int[] listed;

    private int listedCount;
    private long timerAt = NEVER;
    private long reportedBytes;

    Switch(FatTree tree, Routes routes, Device device, Port[] ports, Metric queued) {
        this.device = device;
        this.ports = ports;
        this.queued = queued;
        topOfRack = device.tier() == 0;
        firstHost = tree.firstHost(device);
        hostsBelow = tree.span(device.tier());
        hostsPerChild = tree.span(device.tier() - 1);
        bundle = tree.tier(device.tier()).bundle();
        downPorts = tree.downPorts(device.tier());
        detours = routes.hasFailures() ? routes : null;
        portsByRack = new int[routes.hasFailures() ? tree.count(0) : 0][];
        rackSize = tree.span(0);
        listed = new int[ports.length];
    }

    @Override
    public void start(Context pe) {
        salt = pe.random().nextLong();
    }

    @Override
    public void onPacket(Context pe, long header, @Nullable Packet body) {
        long now = pe.now();
        int index = route(header);
        Port port = ports[index];
        port.accept(pe, now, header, body);
        if (!port.listed && !port.isEmpty()) {
            port.listed = true;
            listed[listedCount++] = index;
            wakeBy(pe, port.deadline());
        }
    }

    @Override
    public void onTimer(Context pe, long value) {
        long now = pe.now();
        if (now != timerAt) {
            return;
        }
        long next = NEVER;
        long bytes = 0;
        int kept = 0;
        for (int i = 0; i < listedCount; i++) {
            Port port = ports[listed[i]];
            port.catchUp(pe, now);
            port.listed = !port.isEmpty();
            if (port.listed) {
                listed[kept++] = listed[i];
                next = Math.min(next, port.deadline());
                bytes += port.queuedBytes();
            }
        }
        listedCount = kept;
        timerAt = NEVER;
        wakeBy(pe, next);
        if (bytes != reportedBytes) {
            pe.add(queued, bytes - reportedBytes);
            reportedBytes = bytes;
        }
    }

    @Override
    public List<Load> loads() {
        return Stream.of(ports).map(Port::load).toList();
    }

    private void wakeBy(Context pe, long time) {
        if (time < timerAt) {
            timerAt = time;
            pe.timer(time - pe.now(), 0L);
        }
    }

    private int route(long header) {
        int target = Header.target(header);
        int offset = target - firstHost;
        boolean below = offset >= 0 && offset < hostsBelow;
        if (below && topOfRack) {
            return offset;
        }
        if (detours != null) {
            int rack = target / rackSize;
            int[] usable = portsByRack[rack];
            if (usable == null) {
                usable = detours.ports(device, target);
                portsByRack[rack] = usable;
            }
            return usable[choose(header, usable.length)];
        }
        return below
                ? offset / hostsPerChild * bundle + choose(header, bundle)
                : downPorts + choose(header, ports.length - downPorts);
    }

    private int choose(long header, int choices) {
        long hash = (Header.route(header) ^ salt) * 0x9E3779B97F4A7C15L;
        hash = (hash ^ hash >>> 32) * 0xBF58476D1CE4E5B9L;
        return (int) (((hash >>> 32) * choices) >>> 32);
    }
}

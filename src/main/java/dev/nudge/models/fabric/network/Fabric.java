package dev.nudge.models.fabric.network;

import dev.nudge.Context;
import dev.nudge.Group;
import dev.nudge.Message;
import dev.nudge.Model;
import dev.nudge.Network;
import dev.nudge.models.fabric.topology.FatTree;
import dev.nudge.models.fabric.topology.FatTree.Device;
import dev.nudge.models.fabric.topology.FatTree.Socket;
import dev.nudge.models.fabric.topology.Routes;
import dev.nudge.models.fabric.topology.Tier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.collections.LongHashSet;

/**
 * One run's hosts and switches, declared in a model.
 *
 * <p>They are one group, joined by networks whose latency is that of the shortest link: the engine then keeps no state for a
 * link. The group lists each rack with its share of the higher switches, so that any stretch of it, which is what a worker
 * gets, has a fair part of the work and keeps a pod's traffic to itself.
 */
public final class Fabric {
    /** A slow link has this many times less speed and queue. */
    private static final int SLOWING = 4;

    final FabricSettings settings;
    final Workload workload;
    final Metrics metrics;
    final boolean logsFlows;
    final Network<Long> headers;
    final Network<Packet> packets;
    final int mtu;
    final long baseRtt;
    final long timeout;
    final long initialWindow;

    private final FatTree tree;
    private final Device[] devices;
    private final Node[] nodes;

    /** The index in the group of each device, by tier from the hosts up. */
    private final int[][] addresses;

    private final Network<Long> signals;

    /** With {@code logsFlows}, it keeps a record of every flow for {@link #flows}. */
    public Fabric(Model model, FabricSettings settings, Routes routes, Workload workload, boolean logsFlows) {
        this.settings = settings;
        this.workload = workload;
        this.logsFlows = logsFlows;
        tree = settings.tree();
        mtu = settings.mtu();
        baseRtt = settings.baseRtt();
        timeout = settings.timeout();
        initialWindow = settings.initialWindow();
        model.unit("ns", Tier.PICOS_PER_NANO);
        model.expectNoSteadyState();
        metrics = Metrics.declare(model, tree);
        devices = inOrder(tree);
        addresses = new int[tree.tiers().size() + 1][];
        Arrays.setAll(addresses, level -> new int[tree.count(level - 1)]);
        for (int address = 0; address < devices.length; address++) {
            addresses[devices[address].tier() + 1][devices[address].index()] = address;
        }
        Group group = model.group("device", devices.length);
        long lookahead =
                tree.tiers().stream().mapToLong(Tier::linkLatency).min().orElseThrow();
        headers = model.network(group, lookahead);
        packets = model.network(group, lookahead);
        signals = model.network(group, lookahead);
        nodes = new Node[devices.length];
        Map<Port.Buffer, Port.Buffer> buffers = new HashMap<>();
        Arrays.setAll(nodes, address -> node(devices[address], routes, buffers));
        group.<Packet>handler(pe -> nodes[pe.index()].start(pe), this::handle);
    }

    /** Has a host's application signalled, {@code delay} after the lookahead. The signal uses no link. */
    public void signal(Context pe, int host, long value, long delay) {
        pe.send(signals, addresses[0][host], value, delay);
    }

    public FatTree tree() {
        return tree;
    }

    public Metrics metrics() {
        return metrics;
    }

    /** The data packets sent, not counting those sent again. */
    public long packetsSent() {
        return hosts().mapToLong(host -> host.packetsSent).sum();
    }

    /** The finished flows, by sender. */
    public Stream<FlowLog.Entry> flows() {
        return hosts().flatMap(host -> host.log().entries(this, host.number));
    }

    public long flowsPlanned() {
        return workload.planned().count();
    }

    public long flowsFinished() {
        return hosts().mapToLong(host -> host.flowsFinished).sum();
    }

    /** The bytes of all flows that have reached their targets. */
    public long bytesDelivered() {
        return hosts().mapToLong(host -> host.bytesFinished).sum()
                + flowsUnderWay().mapToLong(OpenFlow::delivered).sum();
    }

    /** The flows that have started and not finished, by sender. */
    public Stream<OpenFlow> flowsUnderWay() {
        return hosts().flatMap(host -> host.senders()
                .map(sender -> new OpenFlow(
                        workload.id(host.number, sender.flow),
                        host.number,
                        sender.target,
                        sender.bytes,
                        sender.startedAt,
                        ((Host) nodes[addresses[0][sender.target]]).delivered(host.number, sender),
                        sender.retransmitted)));
    }

    /** The flows that have not started. It needs the record of those that finished. */
    public Stream<OpenFlow> flowsNotStarted() {
        LongHashSet started = new LongHashSet();
        hosts().forEach(host -> IntStream.concat(
                        host.log().numbers(), host.senders().mapToInt(sender -> sender.flow))
                .forEach(flow -> started.add(Host.key(host.number, flow))));
        return workload.planned()
                .filter(flow -> !started.contains(Host.key(flow.source(), flow.flow())))
                .map(flow -> new OpenFlow(
                        workload.id(flow.source(), flow.flow()), flow.source(), flow.target(), flow.bytes(), -1, 0, 0));
    }

    /** Visits each direction of each link, with the socket that it leaves. */
    public void forEachLink(BiConsumer<Socket, Load> visitor) {
        for (int address = 0; address < nodes.length; address++) {
            List<Load> loads = nodes[address].loads();
            for (int port = 0; port < loads.size(); port++) {
                visitor.accept(new Socket(devices[address], port), loads.get(port));
            }
        }
    }

    private void handle(Context pe, Message<Packet> message) {
        Node node = nodes[pe.index()];
        boolean bare = message.cameBy(headers);
        if (bare || message.cameBy(packets)) {
            Packet body = bare ? null : message.payload();
            node.onPacket(pe, body == null ? message.longValue() : body.header, body);
        } else if (message.isTimer()) {
            node.onTimer(pe, message.longValue());
        } else {
            ((Host) node).onSignal(pe, message.longValue());
        }
    }

    private Stream<Host> hosts() {
        return Arrays.stream(addresses[0]).mapToObj(address -> (Host) nodes[address]);
    }

    private static Device[] inOrder(FatTree tree) {
        List<Device> devices = new ArrayList<>();
        long racks = tree.count(0);
        for (int rack = 0; rack < racks; rack++) {
            for (int tier = FatTree.HOST; tier <= tree.top(); tier++) {
                long count = tree.count(tier);
                for (long index = rack * count / racks; index < (rack + 1) * count / racks; index++) {
                    devices.add(new Device(tier, (int) index));
                }
            }
        }
        return devices.toArray(Device[]::new);
    }

    /** Equal {@code buffers} are shared, so that they stay in the cache. */
    private Node node(Device device, Routes routes, Map<Port.Buffer, Port.Buffer> buffers) {
        if (device.tier() == FatTree.HOST) {
            Device rack = tree.peer(new Socket(device, 0)).device();
            Transmitter link = new Transmitter(
                    this, addressOf(rack), latency(device, rack), tree.tier(0).gbps());
            return new Host(this, device.index(), link);
        }
        Tier tier = tree.tier(device.tier());
        Port[] ports = new Port[tree.ports(device.tier())];
        for (int port = 0; port < ports.length; port++) {
            Socket socket = new Socket(device, port);
            Device peer = tree.peer(socket).device();
            int slowing = settings.slowed() > 0 && tree.isSlowed(socket, settings.slowed()) ? SLOWING : 1;
            Port.Buffer buffer = settings.buffer(
                    port < tier.down() ? tier.queueDown() : tier.queueUp(), slowing, peer.tier() == FatTree.HOST);
            ports[port] = new Port(
                    this,
                    addressOf(peer),
                    latency(device, peer),
                    tierAbove(device, peer).gbps() / slowing,
                    buffers.computeIfAbsent(buffer, same -> same));
        }
        return new Switch(tree, routes, device, ports, metrics.queued().get(device.tier()));
    }

    private int addressOf(Device device) {
        return addresses[device.tier() + 1][device.index()];
    }

    /** A switch's own latency is the same for every packet, so it can be counted as part of the link to it. */
    private long latency(Device from, Device to) {
        return tierAbove(from, to).linkLatency()
                + (to.tier() == FatTree.HOST ? 0 : tree.tier(to.tier()).switchLatency());
    }

    private Tier tierAbove(Device one, Device other) {
        return tree.tier(Math.max(one.tier(), other.tier()));
    }
}

package dev.nudge.perf.workloads;

import dev.nudge.models.queueing.document.Node;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Routers that queue packets at their output ports: object payloads, and short timers beside long links. A tick is 1 ns. */
final class PacketNetwork extends LinkedModel {
    private static final long NEW_PACKET = -1;
    private static final int QUEUE = 100;

    private record Packet(int destination, int nanosToSend) {}

    private final int hosts;
    private final long meanGap;
    private final List<List<Queue<Packet>>> queues = new ArrayList<>();
    private final List<SplittableRandom> streams;
    private final byte[][] portTo;

    private PacketNetwork(int routers, int hosts, long meanGap, long until) {
        super(routers, until);
        this.hosts = hosts;
        this.meanGap = meanGap;
        this.streams =
                Stream.generate(new SplittableRandom(1)::split).limit(hosts).toList();
        this.portTo = new byte[routers][hosts];
    }

    /** A grid of 28 x 28 cities, some of them next door to each other and most a few hundred microseconds apart. */
    static PacketNetwork wideArea() {
        int side = 28;
        PacketNetwork network = new PacketNetwork(side * side, side * side, 50_000, 45_000_000);
        SplittableRandom random = new SplittableRandom(2);
        for (int city = 0; city < side * side; city++) {
            for (int next : new int[] {city % side == side - 1 ? side * side : city + 1, city + side}) {
                if (next < side * side) {
                    network.join(city, next, random.nextInt(40) == 0 ? 2000 : random.nextLong(50_000, 400_000));
                }
            }
        }
        return network.routed();
    }

    /** 1,024 hosts under 32 leaves and 32 spines. */
    static PacketNetwork leafSpine() {
        PacketNetwork network = new PacketNetwork(1024 + 64, 1024, 1400, 4_000_000);
        for (int nth = 0; nth < 1024; nth++) {
            network.join(nth, 1024 + nth / 32, 1000);
            network.join(1024 + nth / 32, 1056 + nth % 32, 1000);
        }
        return network.routed();
    }

    @Override
    void start(Node node) {
        if (node.index() < hosts) {
            node.timer(1, NEW_PACKET);
        }
    }

    @Override
    void onMessage(Node node, Object payload) {
        Packet packet = (Packet) payload;
        if (packet.destination != node.index()) {
            int port = portTo[node.index()][packet.destination];
            Queue<Packet> queue = queues.get(node.index()).get(port);
            if (queue.isEmpty()) {
                node.timer(packet.nanosToSend, port);
            }
            if (queue.size() < QUEUE) {
                queue.add(packet);
            }
        }
    }

    @Override
    void onTimer(Node node, long tag) {
        if (tag == NEW_PACKET) {
            SplittableRandom random = streams.get(node.index());
            node.timer(1 + (long) (meanGap * random.nextExponential()), NEW_PACKET);
            onMessage(node, new Packet(random.nextInt(hosts), random.nextInt(50, 1200)));
            return;
        }
        Queue<Packet> queue = queues.get(node.index()).get((int) tag);
        node.send((int) tag, queue.remove());
        if (!queue.isEmpty()) {
            node.timer(queue.element().nanosToSend, tag);
        }
    }

    private void join(int a, int b, long latency) {
        edges.get(a).add(new Edge(b, latency));
        edges.get(b).add(new Edge(a, latency));
    }

    /** Gives each port its queue, and each router one of its routes with the fewest hops to each host. */
    private PacketNetwork routed() {
        edges.forEach(ports -> queues.add(Stream.<Queue<Packet>>generate(ArrayDeque::new)
                .limit(ports.size())
                .toList()));
        SplittableRandom random = new SplittableRandom(3);
        for (int host = 0; host < hosts; host++) {
            int[] hops = hopsTo(host);
            for (int router = 0; router < hops.length; router++) {
                List<Edge> ports = edges.get(router);
                int port = random.nextInt(ports.size());
                while (router != host && hops[ports.get(port).to()] >= hops[router]) {
                    port = random.nextInt(ports.size());
                }
                portTo[router][host] = (byte) port;
            }
        }
        return this;
    }

    private int[] hopsTo(int host) {
        int[] hops = new int[edges.size()];
        hops[host] = 1;
        for (Queue<Integer> open = new ArrayDeque<>(List.of(host)); !open.isEmpty(); ) {
            int router = open.remove();
            for (Edge edge : edges.get(router)) {
                if (hops[edge.to()] == 0) {
                    hops[edge.to()] = hops[router] + 1;
                    open.add(edge.to());
                }
            }
        }
        return hops;
    }
}

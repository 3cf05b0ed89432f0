package dev.nudge.perf.workloads;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Handlers joined by links, described once so that {@link OnNudge} and {@link OnPriorityQueue} do the same events. */
abstract class LinkedModel {
    record Edge(int to, long latency) {}

    /** What a PE can do while it handles an event. */
    interface Node {
        int index();

        long now();

        /** Sends on the PE's edge of this number. */
        void send(int edge, Object payload);

        void timer(long delay, long tag);
    }

    /** Each PE's outgoing edges. */
    final List<List<Edge>> edges;

    final long until;

    LinkedModel(int pes, long until) {
        this.edges = Stream.<List<Edge>>generate(ArrayList::new).limit(pes).toList();
        this.until = until;
    }

    static LinkedModel named(String name) {
        return switch (name) {
            case "wide-area" -> PacketNetwork.wideArea();
            case "leaf-spine" -> PacketNetwork.leafSpine();
            case "circuit" -> new Circuit();
            case "fan-out" -> new FanOut();
            default -> throw new IllegalArgumentException("there is no workload " + name);
        };
    }

    abstract void start(Node node);

    abstract void onMessage(Node node, Object payload);

    abstract void onTimer(Node node, long tag);
}

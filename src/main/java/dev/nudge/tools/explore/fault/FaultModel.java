package dev.nudge.tools.explore.fault;

import dev.nudge.explore.Fault;
import java.util.List;
import java.util.Set;

/**
 * What a model has declared, as far as faults depend on it. Times are in nanoseconds.
 *
 * @param nodes by address
 * @param latency the longest travel time of a message without a fault
 * @param healTime when the faulty period ends
 * @param maxDrift in parts per million
 */
public record FaultModel(List<Member> nodes, long latency, long healTime, long maxDrift) {
    /** A node, the number of its role, and the faults that may affect it. */
    public record Member(String name, int role, Set<Fault> faults) {}

    public boolean allows(Fault fault, int node) {
        return nodes.get(node).faults.contains(fault);
    }

    public String name(int node) {
        return nodes.get(node).name;
    }

    public List<String> names() {
        return nodes.stream().map(Member::name).toList();
    }
}

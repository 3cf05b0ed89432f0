package dev.nudge.tools.explore.fault;

import dev.nudge.explore.Fault;
import java.util.List;

/**
 * One fault in one run.
 *
 * @param time with {@code step}, names the {@link FaultPoint} at which it happens
 * @param nodes those that it affects: the sender of a message, or one side of a partition
 * @param peers the receiver of a message, or the other side of a partition
 * @param amount how long it lasts, in nanoseconds; a clock's drift, in parts per million; or the seed of a disk's damage
 * @param choice the name of a rare choice, and otherwise empty
 */
public record Injection(
        Fault fault, long time, int step, List<Integer> nodes, List<Integer> peers, long amount, String choice) {
    static Injection at(FaultPoint point, Fault fault, List<Integer> nodes, List<Integer> peers, long amount) {
        return new Injection(
                fault, point.time, point.step, nodes, peers, amount, fault == Fault.RARE_CHOICE ? point.choice : "");
    }

    /** The same fault, for other nodes. */
    public Injection withNodes(List<Integer> others, List<Integer> otherPeers) {
        return new Injection(fault, time, step, others, otherPeers, amount, choice);
    }
}

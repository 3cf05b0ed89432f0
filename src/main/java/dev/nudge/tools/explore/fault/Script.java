package dev.nudge.tools.explore.fault;

import java.util.List;

/**
 * All that decides a run, beside the model and its parameters.
 *
 * @param seed decides travel times, the nodes' random numbers, and when operations are due
 * @param faults in order of time
 * @param operations those that happen before {@code listedUntil}, in order of time. From then on, all that are due happen
 */
public record Script(long seed, List<Injection> faults, List<Operation> operations, long listedUntil) {
    /** The operation that is due at a time in one of a node's calls of {@code repeat}, which are numbered from 0. */
    public record Operation(int node, int loop, long time) {}

    public Script withFaults(List<Injection> others) {
        return new Script(seed, others, operations, listedUntil);
    }

    public Script withOperations(List<Operation> others) {
        return new Script(seed, faults, others, listedUntil);
    }
}

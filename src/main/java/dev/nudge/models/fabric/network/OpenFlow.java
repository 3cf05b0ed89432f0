package dev.nudge.models.fabric.network;

/**
 * A flow that had not finished when the run ended.
 *
 * @param bytes its size, or {@link Workload#ENDLESS}
 * @param start in picoseconds, or -1 if it had not started
 * @param delivered the bytes that had reached its target
 */
public record OpenFlow(long id, int source, int target, long bytes, long start, long delivered, long retransmitted) {}

package dev.nudge.models.fabric.network;

/**
 * What one direction of a link carried in a run, and what became of the packets that waited for it.
 *
 * @param busyTime the picoseconds that it spent sending
 * @param deepestQueue the most bytes that waited at once
 */
public record Load(long bytes, double busyTime, long deepestQueue, long marked, long trimmed, long dropped) {}

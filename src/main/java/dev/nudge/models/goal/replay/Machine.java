package dev.nudge.models.goal.replay;

import dev.nudge.InputException;
import dev.nudge.Parameters;

/**
 * The LogGOPS parameters, in nanoseconds and bytes.
 *
 * @param latency L, the time on the wire
 * @param overhead o, the CPU's time per message
 * @param gap g, the NIC's time per message
 * @param gapPerByte G, the NIC's time per byte
 * @param overheadPerByte O, the CPU's time per byte
 * @param eagerLimit S, the largest message that is sent without a rendezvous
 * @param ack the time from a rendezvous's match until the sender knows of it
 */
record Machine(
        long latency, long overhead, long gap, Rate gapPerByte, Rate overheadPerByte, long eagerLimit, long ack) {
    static Machine of(Parameters parameters) {
        Machine machine = new Machine(
                parameters.ticks("L", 2500),
                parameters.ticks("o", 1500),
                parameters.ticks("g", 1000),
                Rate.of(parameters, "G", 6),
                Rate.of(parameters, "O", 0),
                parameters.ticks("S", 65_535),
                parameters.ticks("ack", 0));
        if (machine.messageDelay() < 0) {
            throw new InputException("parameters \"L\" and \"o\" add up to more than the longest time");
        }
        return machine;
    }

    /** From the start of a send to its arrival: the lookahead. */
    long messageDelay() {
        return overhead + latency;
    }

    long cpuFreeAfterSend(long start, long size) {
        return after(start, overhead, overheadPerByte.timeFor(size));
    }

    long cpuFreeAfterArrival(long start, long size) {
        return after(start, overhead, Math.max(overheadPerByte.timeFor(size), gapPerByte.timeFor(size)));
    }

    long nicFreeAfter(long start, long size) {
        return after(start, gap, gapPerByte.timeFor(size));
    }

    private static long after(long start, long perMessage, long forBytes) {
        return Math.addExact(Math.addExact(start, perMessage), forBytes);
    }
}

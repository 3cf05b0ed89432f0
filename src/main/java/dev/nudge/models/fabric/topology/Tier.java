package dev.nudge.models.fabric.topology;

/**
 * One level of switches, with the links below it.
 *
 * @param gbps the speed of the links below, in each direction
 * @param down the ports that lead down from each switch
 * @param up the ports that lead up; 0 at the top
 * @param bundle how many links join a switch to each one below it
 * @param linkLatency of the links below
 * @param switchLatency the time from a packet's arrival until it joins a queue
 * @param queueDown the bytes that a port leading down can hold, or 0 for the default
 * @param queueUp likewise, for a port leading up
 */
public record Tier(
        double gbps, int down, int up, int bundle, long linkLatency, long switchLatency, long queueDown, long queueUp) {
    public static final double LEAST_GBPS = 0.01;
    public static final double MOST_GBPS = 100_000;
    public static final int MOST_LATENCY_NS = 10_000_000;
    public static final long PICOS_PER_NANO = 1000;

    /** The picoseconds that a byte takes at a speed. */
    public static double byteTime(double gbps) {
        return Byte.SIZE * PICOS_PER_NANO / gbps;
    }
}

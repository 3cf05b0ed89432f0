package dev.nudge.engine.run.settings;

/**
 * Seeded interference with the workers, to expose results that depend on timing.
 *
 * @param seed decides when each worker is disturbed
 * @param ringCapacity the records in a ring: a power of two, from {@link #SMALLEST_RING}
 * @param stalls the chance, each time round its loop, that a worker stalls for up to 200 microseconds
 * @param latePokes the chance that a worker does not publish its bounds for a round
 * @param replans the chance that a round of work is followed by a new, random layout; it falls with each layout
 * @param smallThresholds the chance that each {@link Threshold} is drawn small
 */
public record Disturbance(
        long seed, int ringCapacity, double stalls, double latePokes, double replans, double smallThresholds) {
    public static final int SMALLEST_RING = 1;
    public static final Disturbance NONE = new Disturbance(0, 4096, 0, 0, 0, 0);

    public Disturbance {
        if (ringCapacity < SMALLEST_RING || Integer.bitCount(ringCapacity) != 1) {
            throw new IllegalArgumentException("a ring's capacity is a power of two, but got " + ringCapacity);
        }
    }

    /** Whether workers are to be disturbed, which also cuts their slices of work to random short lengths. */
    public boolean active() {
        return stalls > 0 || latePokes > 0 || replans > 0;
    }
}

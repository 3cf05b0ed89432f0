package dev.nudge.engine.plan;

/**
 * Which latencies are too short to cut, found without cutting. PEs are joined along ever longer connections, until the
 * clusters could no longer be shared evenly among the partitions. No balanced cut avoids the octave at which that
 * happens. The octave below it may be cut too, at a price, since insisting on the last factor of two in lookahead can
 * cost many links. Anything shorter is not cut.
 *
 * @param partitions as many as were wanted, or as zero latencies allow
 * @param unavoidable the octave that must be cut, or {@link Connections#OCTAVES} if nothing need be
 * @param mostLoad the load that the heaviest partition may have for the sake of lookahead
 */
record LatencyFloor(int partitions, int unavoidable, double mostLoad) {
    /** How much heavier the heaviest partition may become, for the sake of a better cut. */
    static final double TOLERANCE = 1.1;

    static LatencyFloor of(Connections connections, float[] load, int wanted) {
        Clusters clusters = new Clusters(load.length);
        connections.join(clusters, 0, 1);
        int partitions = Math.min(wanted, clusters.count());
        double mostLoad = TOLERANCE * Loads.packed(clusters.weigh(load), partitions);
        for (int octave = 1; octave < Connections.OCTAVES; octave++) {
            if (connections.hasOctave(octave)) {
                connections.join(clusters, octave, octave + 1);
                if (clusters.count() < partitions || Loads.packed(clusters.weigh(load), partitions) > mostLoad) {
                    return new LatencyFloor(partitions, octave, mostLoad);
                }
            }
        }
        return new LatencyFloor(partitions, Connections.OCTAVES, mostLoad);
    }

    /** The lowest octave that may be cut, which is never that of zero latency. */
    int lowestCut() {
        return unavoidable == Connections.OCTAVES ? unavoidable : Math.max(1, unavoidable - 1);
    }
}

package dev.nudge.engine.plan;

import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.NetworkSpec;
import dev.nudge.engine.spec.Time;
import dev.nudge.engine.spec.Wiring;
import org.jspecify.annotations.Nullable;

/**
 * Cuts the PE graph into partitions of about equal load, with long latencies and little traffic between them. The same
 * arguments give the same layout.
 *
 * <ol>
 *   <li>PEs joined by zero latency form clusters, which are never parted. So do those joined by short latencies, as far as
 *       balance allows, since the least latency cut is the lookahead ({@link LatencyFloor}).
 *   <li>The connections between clusters are weighed ({@link Traffic}).
 *   <li>The clusters are divided in the order of declaration, unless a multilevel search does clearly better ({@link
 *       ClusterCut}). Either way, partitions with near numbers are near in the graph.
 * </ol>
 *
 * <p>In each method, {@code load} is each PE's expected share of the work, in any unit and above zero.
 */
public final class Partitioner {
    private final Connections connections;
    private final float[] load;
    private final TrafficSample sample;
    private final @Nullable Layout previous;
    private final Settings settings;
    private final LatencyFloor floor;

    private Partitioner(
            Wiring wiring,
            float[] load,
            TrafficSample sample,
            @Nullable Layout previous,
            int wanted,
            Settings settings) {
        this.connections = new Connections(wiring);
        this.load = load;
        this.sample = sample;
        this.previous = previous;
        this.settings = settings;
        this.floor = LatencyFloor.of(connections, load, wanted);
    }

    /**
     * Makes {@code partitions} partitions, or as many as zero latencies allow, and gives each worker a run of neighbouring
     * ones. None is empty.
     */
    public static Layout cut(Wiring wiring, float[] load, int partitions, int workers, Settings settings) {
        return recut(wiring, load, TrafficSample.NONE, null, partitions, workers, settings);
    }

    /**
     * As {@link #cut}, with what a run has shown so far. It takes about as long.
     *
     * @param sample who talks to whom on the networks, or {@link TrafficSample#NONE}. Pass it to every later recut too,
     *     or the layout returns to the order of declaration
     * @param previous a layout of the same phase, or null. If it has as many partitions, its boundaries move only as far as
     *     balance needs, unless a fresh cut is much better. {@link Layout#placesAs} tells whether anything moved
     */
    public static Layout recut(
            Wiring wiring,
            float[] load,
            TrafficSample sample,
            @Nullable Layout previous,
            int partitions,
            int workers,
            Settings settings) {
        if (partitions == 1 || load.length <= 1) {
            return new Layout(wiring, workers, new int[load.length], new int[1], settings);
        }
        int count;
        int[] partitionOf;
        if (isUniform(wiring, load.length) && (wiring.networks().isEmpty() || !Traffic.isUsable(sample, load.length))) {
            // One cut is as good as another, and a model of this kind may be too large to spare memory for a search.
            count = Math.min(partitions, load.length);
            partitionOf = Loads.split(load, count);
        } else {
            Partitioner partitioner = new Partitioner(wiring, load, sample, previous, partitions, settings);
            count = partitioner.floor.partitions();
            partitionOf = partitioner.cutFrom(partitioner.floor.lowestCut());
        }
        int[] workerOf = Loads.split(Loads.byGroup(load, partitionOf, count), Math.min(workers, count));
        return new Layout(wiring, workers, partitionOf, workerOf, settings);
    }

    /**
     * Estimates the lookahead of a cut into so many partitions, in a few passes over the links and without cutting. It is
     * the least latency that {@link #cut} is willing to cut, or {@link Time#NEVER} if nothing need be cut. The layout's own
     * is usually the same or a little longer. It is shorter if a link's latency has been lowered, or if the clusters
     * turn out not to balance.
     */
    public static long lookaheadAmong(Wiring wiring, float[] load, int partitions) {
        if (partitions == 1 || load.length <= 1) {
            return Time.NEVER;
        }
        Connections connections = new Connections(wiring);
        if (isUniform(wiring, load.length)) {
            return connections.shortestFrom(0);
        }
        return connections.shortestFrom(
                LatencyFloor.of(connections, load, partitions).lowestCut());
    }

    /** Whether every pair of PEs is connected alike, and may be parted. */
    private static boolean isUniform(Wiring wiring, int pes) {
        for (NetworkSpec<?> network : wiring.networks()) {
            if (network.size() < pes || network.latency() == 0) {
                return false;
            }
        }
        return wiring.links().isEmpty();
    }

    /** Cuts no latency below an octave, unless the clusters that this leaves turn out not to balance. */
    private int[] cutFrom(int octave) {
        int[] partitionOf = cutClusters(octave);
        double heaviest = heaviest(partitionOf);
        int lower = octave - 1;
        while (lower > 0 && !connections.hasOctave(lower)) {
            lower--;
        }
        if (lower == 0 || heaviest <= floor.mostLoad()) {
            return partitionOf;
        }
        int[] finer = cutFrom(lower);
        return heaviest <= heaviest(finer) * LatencyFloor.TOLERANCE ? partitionOf : finer;
    }

    private int[] cutClusters(int octave) {
        Clusters clusters = new Clusters(load.length);
        connections.join(clusters, 0, octave);
        int[] clusterOf = clusters.number();
        if (floor.partitions() == clusters.count()) {
            return clusterOf;
        }
        Traffic traffic = new Traffic(connections, load, sample, clusterOf, connections.longestIn(floor.unavoidable()));
        return new ClusterCut(clusterOf, clusters.weigh(load), floor.partitions(), traffic, settings).choose(previous);
    }

    private double heaviest(int[] partitionOf) {
        return Loads.heaviest(Loads.byGroup(load, partitionOf, floor.partitions()));
    }
}

package dev.nudge.engine.plan;

import dev.nudge.engine.plan.Traffic.Cost;
import dev.nudge.engine.plan.graph.Graph;
import dev.nudge.engine.plan.graph.Multilevel;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;
import org.jspecify.annotations.Nullable;

/**
 * Chooses how to divide one set of clusters: in the order of declaration, by a multilevel search, or by shifting the
 * boundaries of the previous layout. A cut replaces another only if it is clearly better.
 */
final class ClusterCut {
    /** A cut of no more edges than this for each partition is as good as a ring's, and is kept without a search. */
    private static final Threshold FEW_EDGES = new Threshold("edges cut per partition without a search", 1, 0);

    /** So is one that cuts no more than this many thousandths of the traffic. */
    private static final Threshold LITTLE_TRAFFIC = new Threshold("thousandths cut without a search", 2, 0);

    /** How many times the price of a searched cut the order of declaration may have, and still stay. */
    private static final double DECLARED_MARGIN = 1.05;

    /** Likewise for the previous layout against a fresh cut, which would move nearly every PE. */
    private static final double PREVIOUS_MARGIN = 1.35;

    private static final int IDS_PER_CACHE_LINE = 16;

    private record Candidate(int[] partitionOf, Cost cost, double heaviest) {}

    private final int[] clusterOf;
    private final float[] load;
    private final int partitions;
    private final Traffic traffic;
    private final Settings settings;
    private @Nullable Graph graph;

    /**
     * @param clusterOf by PE
     * @param load by cluster
     */
    ClusterCut(int[] clusterOf, float[] load, int partitions, Traffic traffic, Settings settings) {
        this.clusterOf = clusterOf;
        this.load = load;
        this.partitions = partitions;
        this.traffic = traffic;
        this.settings = settings;
    }

    /** Returns the partition of each PE. */
    int[] choose(@Nullable Layout previous) {
        Candidate chosen = fresh();
        if (previous != null && previous.partitions() == partitions) {
            Candidate kept = rebalanced(previous);
            chosen = replaces(chosen, kept, PREVIOUS_MARGIN) ? chosen : kept;
        }
        if (load.length == clusterOf.length) {
            return chosen.partitionOf();
        }
        int[] partitionOf = new int[clusterOf.length];
        for (int pe = 0; pe < partitionOf.length; pe++) {
            partitionOf[pe] = chosen.partitionOf()[clusterOf[pe]];
        }
        return partitionOf;
    }

    private Candidate fresh() {
        Candidate declared = declared();
        if (isCheap(declared.cost())
                && declared.heaviest() <= LatencyFloor.TOLERANCE * Loads.packed(load, partitions)) {
            return declared;
        }
        Candidate searched = judge(Multilevel.cut(graph(), partitions, settings));
        return replaces(searched, declared, DECLARED_MARGIN) ? searched : declared;
    }

    /** Whether a search has too little to gain over a cut in the order of declaration. */
    private boolean isCheap(Cost cost) {
        // Across a one-way cut the sender never waits for the receiver, which is worth more than a smaller cut, though
        // less so along a chain of many. Edges are counted and not weighed: loads swing while one worker runs ahead.
        boolean runsAhead = cost.oneWay() && 2L * partitions * cost.edges() <= traffic.edges();
        return runsAhead
                || cost.edges() <= FEW_EDGES.in(settings) * partitions
                || cost.weight() * 1000 <= LITTLE_TRAFFIC.in(settings) * traffic.total();
    }

    private Candidate declared() {
        return judge(Loads.split(load, partitions));
    }

    private Candidate rebalanced(Layout previous) {
        int[] partitionOf = new int[load.length];
        for (int pe = clusterOf.length - 1; pe >= 0; pe--) {
            partitionOf[clusterOf[pe]] = previous.partitionOf(pe);
        }
        boolean noneEmpty = true;
        for (float share : Loads.byGroup(load, partitionOf, partitions)) {
            noneEmpty &= share > 0;
        }
        Candidate unchanged = judge(partitionOf);
        if (noneEmpty && unchanged.heaviest() <= Multilevel.mostLoad(Loads.total(load), partitions)) {
            return unchanged;
        }
        return isInOrder(partitionOf) ? declared() : judge(Multilevel.rebalance(graph(), partitionOf, partitions));
    }

    private boolean replaces(Candidate challenger, Candidate holder, double margin) {
        if (challenger.heaviest() > holder.heaviest() * LatencyFloor.TOLERANCE) {
            return false;
        }
        return holder.heaviest() > challenger.heaviest() * LatencyFloor.TOLERANCE
                || price(challenger) * margin < price(holder);
    }

    /** Models keep their state in arrays by id, so workers whose ids interleave write to the same cache lines. */
    private double price(Candidate candidate) {
        double falseSharing = sharedLines(candidate.partitionOf()) * (0.04 + 0.3 / partitions);
        return candidate.cost().weight() * (1 + falseSharing);
    }

    /** Roughly the fraction of an array's cache lines that would be shared, beyond those that any cut shares. */
    private double sharedLines(int[] partitionOf) {
        int runs = 1;
        for (int cluster = 1; cluster < partitionOf.length; cluster++) {
            runs += partitionOf[cluster] == partitionOf[cluster - 1] ? 0 : 1;
        }
        return Math.min(1, (double) (runs - partitions) * IDS_PER_CACHE_LINE / partitionOf.length);
    }

    private Candidate judge(int[] partitionOf) {
        return new Candidate(
                partitionOf, traffic.costOf(partitionOf), Loads.heaviest(Loads.byGroup(load, partitionOf, partitions)));
    }

    private Graph graph() {
        if (graph == null) {
            graph = traffic.graph(load);
        }
        return graph;
    }

    private static boolean isInOrder(int[] partitionOf) {
        for (int cluster = 1; cluster < partitionOf.length; cluster++) {
            if (partitionOf[cluster] < partitionOf[cluster - 1]) {
                return false;
            }
        }
        return true;
    }
}

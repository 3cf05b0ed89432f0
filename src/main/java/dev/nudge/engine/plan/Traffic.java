package dev.nudge.engine.plan;

import dev.nudge.engine.plan.graph.Graph;
import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.NetworkSpec;
import java.util.SplittableRandom;

/**
 * What it costs to part each pair of clusters, as a list of weighted edges. A link between PEs of average load weighs 1.
 * It weighs less if either end is idle, more if both are busy, and more if cutting it would shorten the lookahead.
 */
final class Traffic {
    /** A link that was idle when the loads were measured may not stay so. */
    private static final double IDLE_WEIGHT = 0.25;

    /** A PE's sampled messages weigh as much in all as this many links. */
    private static final float LINKS_PER_SAMPLED_PE = 4;

    /** Beside a sample, the tie between neighbouring ids serves only to place the PEs that the sample missed. */
    private static final float SAMPLED_NEIGHBOUR_WEIGHT = 0.02f;

    private static final int LEAST_PAIRS_PER_PE = 2;
    private static final int HELD_OUT_ONE_IN = 4;

    /**
     * What a cut costs.
     *
     * @param edges how many are cut
     * @param oneWay whether only links are cut, and all run to higher partitions or all to lower ones
     */
    record Cost(double weight, int edges, boolean oneWay) {}

    private final int[] clusterOf;
    private final long freeLatency;
    private final int[] from;
    private final int[] to;
    private final float[] weight;
    private int count;
    private double total;

    // The list holds links, then neighbouring ids on networks, then sampled pairs to search with, then pairs held out.
    private final int linksEnd;
    private final int neighboursEnd;
    private final int searchedEnd;

    /** @param freeLatency the latency from which a connection costs only its traffic */
    Traffic(Connections connections, float[] load, TrafficSample sample, int[] clusterOf, long freeLatency) {
        this.clusterOf = clusterOf;
        this.freeLatency = freeLatency;
        int members = 0;
        for (NetworkSpec<?> network : connections.networks) {
            members += network.size();
        }
        int networked = Math.min(members, load.length);
        int pairs = isUsable(sample, networked) ? sample.size() : 0;
        from = new int[connections.links.size() + members + pairs];
        to = new int[from.length];
        weight = new float[from.length];

        double perLoad = load.length / Loads.total(load);
        for (LinkSpec<?> link : connections.links) {
            double busy = Math.min(load[link.sender()], load[link.receiver()]) * perLoad;
            add(link.sender(), link.receiver(), (IDLE_WEIGHT + (1 - IDLE_WEIGHT) * busy) * penalty(link.latency()));
        }
        linksEnd = count;
        for (NetworkSpec<?> network : connections.networks) {
            double tie = (pairs == 0 ? 1 : SAMPLED_NEIGHBOUR_WEIGHT) * penalty(network.latency());
            for (int member = 1; member < network.size(); member++) {
                add(network.first() + member - 1, network.first() + member, tie);
            }
        }
        neighboursEnd = count;
        // A search can fit the chance pattern of a sample of random traffic. So cuts are judged on pairs it has not
        // seen.
        double perPair = LINKS_PER_SAMPLED_PE * networked / Math.max(1, pairs);
        addPairs(sample, pairs, false, perPair * HELD_OUT_ONE_IN / (HELD_OUT_ONE_IN - 1));
        searchedEnd = count;
        addPairs(sample, pairs, true, perPair * HELD_OUT_ONE_IN);
    }

    /** Whether a sample says enough about so many PEs on networks. */
    static boolean isUsable(TrafficSample sample, int networked) {
        return networked > 0 && sample.size() / LEAST_PAIRS_PER_PE >= networked;
    }

    Graph graph(float[] clusterLoad) {
        return Graph.of(clusterLoad, from, to, weight, searchedEnd);
    }

    int edges() {
        return count;
    }

    /** The weight of the cut that parts every cluster from every other. */
    double total() {
        return total;
    }

    Cost costOf(int[] partitionOfCluster) {
        double sum = 0;
        int rising = 0;
        int falling = 0;
        int networked = 0;
        for (int edge = 0; edge < count; edge++) {
            int step = partitionOfCluster[to[edge]] - partitionOfCluster[from[edge]];
            if (step != 0 && isJudged(edge)) {
                sum += weight[edge];
                rising += step > 0 ? 1 : 0;
                falling += step < 0 ? 1 : 0;
                networked += edge >= linksEnd ? 1 : 0;
            }
        }
        return new Cost(sum, rising + falling, networked == 0 && (rising == 0 || falling == 0));
    }

    private boolean isJudged(int edge) {
        return edge < neighboursEnd || edge >= searchedEnd;
    }

    private double penalty(long latency) {
        return latency >= freeLatency ? 1 : (double) freeLatency / Math.max(1, latency);
    }

    private void addPairs(TrafficSample sample, int pairs, boolean heldOut, double each) {
        // Not every nth pair, which could always be a stencil's same direction.
        SplittableRandom choice = new SplittableRandom(0);
        for (int nth = 0; nth < pairs; nth++) {
            if ((choice.nextInt(HELD_OUT_ONE_IN) == 0) == heldOut) {
                add(sample.sender(nth), sample.receiver(nth), each);
            }
        }
    }

    private void add(int sender, int receiver, double cost) {
        if (clusterOf[sender] != clusterOf[receiver]) {
            from[count] = clusterOf[sender];
            to[count] = clusterOf[receiver];
            weight[count++] = (float) Math.max(cost, Float.MIN_NORMAL);
            total += cost;
        }
    }
}

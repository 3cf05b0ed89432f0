package dev.nudge.models.queueing.spec;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Groups the stations that must see each other's state at the same instant: a load balancer and the queues that it
 * compares, a blocking station and those that feed it, and a caller and every station that its requests can reach.
 */
public final class Clustering {
    /** A forest in which each group's root is its first station. */
    private final int[] parent;

    private Clustering(int stations) {
        parent = IntStream.range(0, stations).toArray();
    }

    /** For each station, the index of the first station in its group. */
    public static int[] firstOfEach(List<StationSpec> stations) {
        Clustering groups = new Clustering(stations.size());
        for (int index = 0; index < stations.size(); index++) {
            StationSpec station = stations.get(index);
            IntStream seen = station.call() != null
                    ? IntStream.concat(Reachability.ofRequests(stations, station).stream(), station.join())
                    : station.successors()
                            .filter(next -> station.routing().looksAtQueues()
                                    || stations.get(next).blocks());
            for (int other : seen.toArray()) {
                groups.merge(index, other);
            }
        }
        return IntStream.range(0, stations.size()).map(groups::root).toArray();
    }

    private void merge(int one, int other) {
        int oneRoot = root(one);
        int otherRoot = root(other);
        parent[Math.max(oneRoot, otherRoot)] = Math.min(oneRoot, otherRoot);
    }

    private int root(int station) {
        int at = station;
        while (parent[at] != at) {
            parent[at] = parent[parent[at]];
            at = parent[at];
        }
        return at;
    }
}

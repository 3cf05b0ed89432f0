package dev.nudge.engine.plan;

/** Sets of PEs that are to stay together: a union-find in which a PE's parent never has a higher id. */
final class Clusters {
    private final int[] parent;
    private int count;

    Clusters(int pes) {
        parent = new int[pes];
        for (int pe = 0; pe < pes; pe++) {
            parent[pe] = pe;
        }
        count = pes;
    }

    int count() {
        return count;
    }

    void join(int pe, int other) {
        int a = rootOf(pe);
        int b = rootOf(other);
        if (a != b) {
            parent[Math.max(a, b)] = Math.min(a, b);
            count--;
        }
    }

    /** The cluster of each PE. Clusters are numbered from 0, in the order of their first PEs. */
    int[] number() {
        int[] clusterOf = new int[parent.length];
        int next = 0;
        for (int pe = 0; pe < parent.length; pe++) {
            clusterOf[pe] = parent[pe] == pe ? next++ : clusterOf[parent[pe]];
        }
        return clusterOf;
    }

    /** The load of each cluster, by its {@link #number}. The caller must not change it. */
    float[] weigh(float[] load) {
        return count == parent.length ? load : Loads.byGroup(load, number(), count);
    }

    private int rootOf(int pe) {
        while (parent[pe] != pe) {
            parent[pe] = parent[parent[pe]];
            pe = parent[pe];
        }
        return pe;
    }
}

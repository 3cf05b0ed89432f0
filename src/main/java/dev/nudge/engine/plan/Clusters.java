package dev.nudge.engine.plan;

import dev.nudge.engine.spec.Connection;
import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.NetworkSpec;
import java.util.Arrays;

/** Sets of PEs that are to stay together: a union-find in which a set is named by its lowest id. */
final class Clusters {
    private final int[] parent;
    private int count;

    Clusters(int pes) {
        parent = new int[pes];
        Arrays.setAll(parent, pe -> pe);
        count = pes;
    }

    Clusters(Clusters original) {
        parent = original.parent.clone();
        count = original.count;
    }

    int count() {
        return count;
    }

    int of(int pe) {
        while (parent[pe] != pe) {
            parent[pe] = parent[parent[pe]];
            pe = parent[pe];
        }
        return pe;
    }

    void join(Connection connection) {
        switch (connection) {
            case LinkSpec<?> link -> join(link.sender(), link.receiver());
            case NetworkSpec<?> network -> {
                for (int member = 1; member < network.size(); member++) {
                    join(network.first(), network.first() + member);
                }
            }
        }
    }

    /** The load of each cluster, at the index of its name. */
    float[] weigh(float[] load) {
        float[] weights = new float[parent.length];
        for (int pe = 0; pe < parent.length; pe++) {
            weights[of(pe)] += load[pe];
        }
        return weights;
    }

    private void join(int pe, int other) {
        int a = of(pe);
        int b = of(other);
        if (a != b) {
            parent[Math.max(a, b)] = Math.min(a, b);
            count--;
        }
    }
}

package dev.nudge.perf.workloads;

import dev.nudge.models.queueing.document.Node;

/** Each of 16 coordinators asks 4,096 voters at once, and asks again when all have answered. Nearly every event is a tie. */
final class FanOut extends LinkedModel {
    private static final int COORDINATORS = 16;
    private static final int VOTERS = 4096;

    /** Spread out, so that two workers' coordinators do not count in one cache line. */
    private final int[][] votes = new int[COORDINATORS][32];

    FanOut() {
        super(COORDINATORS + VOTERS, 4000);
        for (int coordinator = 0; coordinator < COORDINATORS; coordinator++) {
            for (int voter = COORDINATORS; voter < COORDINATORS + VOTERS; voter++) {
                edges.get(coordinator).add(new Edge(voter, 10));
                edges.get(voter).add(new Edge(coordinator, 10));
            }
        }
    }

    @Override
    void start(Node node) {
        if (node.index() < COORDINATORS) {
            node.timer(node.index() % 2 * 10L, 0);
        }
    }

    @Override
    void onMessage(Node node, Object coordinator) {
        if (node.index() >= COORDINATORS) {
            node.send((int) (long) (Long) coordinator, coordinator);
        } else if (++votes[node.index()][0] % VOTERS == 0) {
            onTimer(node, 0);
        }
    }

    @Override
    void onTimer(Node node, long tag) {
        for (int voter = 0; voter < VOTERS; voter++) {
            node.send(voter, (long) node.index());
        }
    }
}

package dev.nudge.worker;

import dev.nudge.plan.Layout;
import dev.nudge.run.Run;
import java.util.Arrays;

/**
 * An estimate of each PE's share of the work, at no cost per event. How many events a PE has is known. What they cost
 * is known only per worker, so each rebalancing scales the costs of a worker's PEs to fit its busy time. As the cuts
 * move, the estimate closes in on where the expensive PEs are.
 */
final class Load {
    private final Run run;
    private final int pes;
    private long[] deliveredBefore = {};
    private float[] cost = {};
    private float[] load;

    Load(Run run) {
        this.run = run;
        this.pes = run.blueprint().roster().size();
        this.load = new float[pes];
        Arrays.fill(load, 1);
    }

    /** By PE, each above zero. */
    float[] estimate() {
        return load;
    }

    /** Starts counting events afresh. */
    void mark() {
        if (deliveredBefore.length != pes) {
            deliveredBefore = new long[pes];
            cost = new float[pes];
            Arrays.fill(cost, 1);
        }
        Arrays.setAll(deliveredBefore, run::deliveriesTo);
    }

    /** Takes in a leg that began at the last {@link #mark}. */
    void learn(Layout layout, Leg leg) {
        double[] expected = new double[layout.workers()];
        for (int pe = 0; pe < pes; pe++) {
            expected[workerOf(layout, pe)] += cost[pe] * events(pe, leg);
        }
        for (int pe = 0; pe < pes; pe++) {
            int worker = workerOf(layout, pe);
            cost[pe] = (float) Math.clamp(cost[pe] * (leg.busy()[worker] + 1.0) / expected[worker], 1e-3, 1e12);
            load[pe] = cost[pe] * events(pe, leg);
        }
    }

    /** A PE that had no event may have one next time, so each is given a small part of the average. */
    private float events(int pe, Leg leg) {
        return run.deliveriesTo(pe) - deliveredBefore[pe] + 0.02f * (leg.events() + 1) / pes;
    }

    private static int workerOf(Layout layout, int pe) {
        return layout.workerOf(layout.partitionOf(pe));
    }
}

package dev.nudge.engine.tuner;

import dev.nudge.engine.plan.Layout;
import dev.nudge.engine.run.Run;
import java.util.Arrays;

/**
 * An estimate of each PE's share of the work, at no cost per event. How many events a PE has is known. What they cost
 * is known only per worker, so each rebalancing scales the costs of a worker's PEs to fit its busy time. As the cuts
 * move, the estimate converges on where the expensive PEs are.
 */
public final class LoadEstimate {
    private final Run run;
    private final int pes;
    private long[] deliveredBefore = {};
    private float[] cost = {};
    private float[] load;

    public LoadEstimate(Run run) {
        this.run = run;
        this.pes = run.modelSpec().directory().size();
        this.load = new float[pes];
        Arrays.fill(load, 1);
    }

    /** By PE, each above zero. */
    public float[] estimate() {
        return load;
    }

    /** Starts counting events afresh. */
    public void mark() {
        if (deliveredBefore.length != pes) {
            deliveredBefore = new long[pes];
            cost = new float[pes];
            Arrays.fill(cost, 1);
        }
        Arrays.setAll(deliveredBefore, run::deliveriesTo);
    }

    /** Takes in an epoch that began at the last {@link #mark}. */
    public void learn(Layout layout, Epoch epoch) {
        double[] expected = new double[layout.workers()];
        for (int pe = 0; pe < pes; pe++) {
            expected[workerOf(layout, pe)] += cost[pe] * events(pe, epoch);
        }
        for (int pe = 0; pe < pes; pe++) {
            int worker = workerOf(layout, pe);
            cost[pe] = (float) Math.clamp(cost[pe] * (epoch.busy()[worker] + 1.0) / expected[worker], 1e-3, 1e12);
            load[pe] = cost[pe] * events(pe, epoch);
        }
    }

    /** A PE that had no event may have one next time, so each is given a small part of the average. */
    private float events(int pe, Epoch epoch) {
        return run.deliveriesTo(pe) - deliveredBefore[pe] + 0.02f * (epoch.events() + 1) / pes;
    }

    private static int workerOf(Layout layout, int pe) {
        return layout.workerOf(layout.partitionOf(pe));
    }
}

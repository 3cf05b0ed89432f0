package dev.nudge.engine.tuner;

import dev.nudge.engine.plan.Layout;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.Wiring;
import java.util.Arrays;

/**
 * An estimate of each PE's share of the work in a phase, at no cost per event. At first it goes by the PE's links. Later,
 * how many events a PE has is known. What they cost is known only per worker, so each rebalancing scales the costs of a
 * worker's PEs to fit its busy time. As the cuts move, the estimate converges on where the expensive PEs are.
 */
public final class LoadEstimate {
    /** Counting starts afresh after this many epochs, so that the estimate follows a load that shifts. */
    private static final int REMEMBERED_EPOCHS = 6;

    /** With fewer events for each PE, the counts say less than the links do. */
    private static final int ENOUGH_EVENTS = 16;

    private final Run run;
    private final int pes;
    private final float[] load;
    private long[] deliveredBefore = {};
    private float[] cost = {};

    // Since counting started:
    private long[] busy = {};
    private long events;
    private int epochs;

    public LoadEstimate(Run run, Wiring wiring) {
        this.run = run;
        this.pes = wiring.directory().size();
        this.load = new float[pes];
        Arrays.fill(load, 1);
        for (LinkSpec<?> link : wiring.links()) {
            load[link.receiver()]++;
        }
    }

    /** By PE, each above zero. */
    public float[] estimate() {
        return load;
    }

    /** Notes that the layout has changed, so that the busy times no longer apply. */
    public void forget() {
        busy = new long[0];
    }

    /** Call before each epoch that is to be {@linkplain #note noted}. */
    public void prepare(int workers) {
        if (busy.length == workers && epochs < REMEMBERED_EPOCHS) {
            return;
        }
        if (deliveredBefore.length != pes) {
            deliveredBefore = new long[pes];
            cost = new float[pes];
            Arrays.fill(cost, 1);
        }
        Arrays.setAll(deliveredBefore, run::deliveriesTo);
        busy = new long[workers];
        events = 0;
        epochs = 0;
    }

    public void note(Epoch epoch) {
        for (int worker = 0; worker < busy.length; worker++) {
            busy[worker] += epoch.busy()[worker];
        }
        events += epoch.events();
        epochs++;
    }

    /** Takes in the PEs' counts of events, if they are high enough to mean something. */
    public void learnCounts() {
        if (busy.length > 0 && events / ENOUGH_EVENTS >= pes) {
            update();
        }
    }

    /** Takes in the counts, and with {@code timed} the busy times too, of epochs under a layout. */
    public void learn(Layout layout, boolean timed) {
        if (timed) {
            fitCosts(layout);
        }
        update();
    }

    private void fitCosts(Layout layout) {
        double[] expected = new double[layout.workers()];
        double meanBusy = Arrays.stream(busy).average().orElse(0) + 1;
        for (int pe = 0; pe < pes; pe++) {
            expected[workerOf(layout, pe)] += cost[pe] * events(pe);
        }
        double meanExpected = Arrays.stream(expected).average().orElse(1);
        for (int pe = 0; pe < pes; pe++) {
            int worker = workerOf(layout, pe);
            double correction = ((busy[worker] + 1.0) / meanBusy) / (expected[worker] / meanExpected);
            cost[pe] = (float) Math.clamp(cost[pe] * correction, 1e-6, 1e9);
        }
    }

    private void update() {
        for (int pe = 0; pe < pes; pe++) {
            load[pe] = cost[pe] * events(pe);
        }
    }

    /** A PE that had no event may have one next time, so each is given a small part of the average. */
    private float events(int pe) {
        return run.deliveriesTo(pe) - deliveredBefore[pe] + 0.02f * (events + 1) / pes;
    }

    private static int workerOf(Layout layout, int pe) {
        return layout.workerOf(layout.partitionOf(pe));
    }
}

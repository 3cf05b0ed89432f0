package dev.nudge.engine.worker;

import dev.nudge.engine.plan.Layout;
import dev.nudge.engine.plan.Partitioner;
import dev.nudge.engine.plan.TrafficSample;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.Wiring;
import dev.nudge.engine.tuner.Epoch;
import dev.nudge.engine.tuner.LoadEstimate;
import dev.nudge.engine.tuner.TrafficSampler;
import dev.nudge.engine.tuner.Tuner;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Makes the layouts of one phase, from what has been measured of its load and its traffic. */
final class LayoutPlanner {
    private final Wiring wiring;
    private final Settings settings;
    private final Tuner tuner;
    private final LoadEstimate load;
    private final TrafficSampler traffic;
    private final Map<Integer, Long> lookaheads = new HashMap<>();

    /** The sample that the last layout was made with. */
    private TrafficSample used = TrafficSample.NONE;

    /** The layout that a trial has replaced, which spares planning it again if the trial is lost. */
    private @Nullable Layout beforeTrial;

    LayoutPlanner(Run run, Wiring wiring, Tuner tuner) {
        this.wiring = wiring;
        this.settings = run.settings();
        this.tuner = tuner;
        this.load = new LoadEstimate(run, wiring);
        this.traffic = new TrafficSampler(wiring, settings);
    }

    Layout first() {
        return plan(load.estimate(), null);
    }

    /** A layout for the configuration that the tuner has just changed to. */
    Layout switched(Layout current) {
        Layout kept = beforeTrial;
        beforeTrial = tuner.isInTrial() ? current : null;
        int workers = tuner.configuration().workers();
        if (current.workers() == workers) {
            return current.renewed(wiring, settings);
        }
        if (kept != null && kept.workers() == workers) {
            return kept.renewed(wiring, settings);
        }
        load.learnCounts();
        return plan(load.estimate(), current);
    }

    /** A layout that evens out the last epochs' events, and with {@code timed} their cost. */
    Layout rebalanced(Layout current, boolean timed) {
        load.learn(current, timed);
        return plan(load.estimate(), current);
    }

    /** A layout that puts the networks' regular partners together, if that is now worth a move; or else the same. */
    Layout regrouped(Layout current) {
        boolean worthwhile = traffic.sample() != used && tuner.isWorthMoving(traffic.savingOver(current));
        return worthwhile ? plan(load.estimate(), current) : current;
    }

    Layout random(SplittableRandom random) {
        float[] loads = new float[wiring.directory().size()];
        for (int pe = 0; pe < loads.length; pe++) {
            loads[pe] = 0.01f + (float) random.nextExponential();
        }
        return plan(loads, null);
    }

    long lookaheadAmong(int workers) {
        return lookaheads.computeIfAbsent(workers, count -> Partitioner.lookaheadAmong(wiring, load.estimate(), count));
    }

    void deployed() {
        load.forget();
    }

    void beforeEpoch(Layout layout) {
        if (tuner.mayRebalance()) {
            load.prepare(layout.workers());
        }
    }

    void afterEpoch(Epoch epoch) {
        if (tuner.mayRebalance()) {
            load.note(epoch);
        }
    }

    /** Samples a paused deployment's traffic if that is of use, and returns whether another pause would be too. */
    boolean sampleTraffic(Deployment deployment) {
        if (!tuner.maySample() || deployment.layout.workers() == 1) {
            return false;
        }
        traffic.observe(deployment::forEachPending);
        return traffic.wantsMore();
    }

    private Layout plan(float[] estimate, @Nullable Layout previous) {
        int workers = tuner.configuration().workers();
        int partitions = settings.partitions() == Settings.AUTO ? workers : settings.partitions();
        used = traffic.sample();
        Layout layout = Partitioner.recut(wiring, estimate, used, previous, partitions, workers, settings);
        if (layout.partitions() < workers) {
            tuner.limitTo(layout.partitions());
        }
        return tuner.configuration().workers() == workers ? layout : plan(estimate, previous);
    }
}

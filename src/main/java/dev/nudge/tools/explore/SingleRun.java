package dev.nudge.tools.explore;

import dev.nudge.Context;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.explore.ClusterScenario;
import dev.nudge.tools.explore.fault.RunPlan;
import dev.nudge.tools.explore.run.ClusterRun;
import dev.nudge.tools.explore.run.RunLog;
import dev.nudge.tools.explore.run.RunResult;
import dev.nudge.tools.explore.run.Violation;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;

/**
 * One run of a cluster as an ordinary model: a single PE, with a timer for each of the cluster's events. The timer's payload
 * is the run's fingerprint so far, which brings the cluster's behaviour into the digest.
 */
public final class SingleRun {
    private final ClusterScenario scenario;
    private final Parameters parameters;
    private ClusterRun run;

    private SingleRun(ClusterScenario scenario, Parameters parameters) {
        this.scenario = scenario;
        this.parameters = parameters;
        // The seed is not known until the PE starts. Building now reads the parameters and checks the declarations.
        this.run = newRun(0);
    }

    public static void build(ClusterScenario scenario, Model model, Parameters parameters) {
        SingleRun single = new SingleRun(scenario, parameters);
        model.tick(Duration.ofNanos(1));
        model.unit("ms", 1_000_000);
        model.pe("cluster").<Long>handler(single::start, (pe, _) -> single.step(pe));
        model.output("violated", _ -> single.finish(model));
        model.output("messages", _ -> single.run.result().messages());
        model.output("faults", _ -> single.run.result().script().faults().size());
    }

    private ClusterRun newRun(long seed) {
        return new ClusterRun(scenario, parameters, RunPlan.ofSearch(seed, 0), false, new AtomicLong());
    }

    private void start(Context pe) {
        run = newRun(pe.random().nextLong());
        pe.timer(0, 0L);
    }

    private void step(Context pe) {
        do {
            run.step();
        } while (!run.isOver() && run.nextTime() == pe.now());
        if (run.isOver()) {
            run.close();
        } else {
            pe.timer(run.nextTime() - pe.now(), run.fingerprint());
        }
    }

    /** Returns whether the run has a violation. */
    private boolean finish(Model model) {
        run.close();
        RunResult result = run.result();
        result.undecided().forEach(name -> model.warn("history \"" + name + "\" is undecided"));
        Violation violation = result.violation();
        if (violation != null) {
            model.warn("at " + RunLog.millis(violation.time()) + ", " + violation.headline()
                    + "; nudge explore finds such runs and explains them");
        }
        return violation != null;
    }
}

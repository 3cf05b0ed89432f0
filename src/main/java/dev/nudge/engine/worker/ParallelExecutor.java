package dev.nudge.engine.worker;

import dev.nudge.InputException;
import dev.nudge.Protocol;
import dev.nudge.engine.context.BlockingContext;
import dev.nudge.engine.context.PhaseEnd;
import dev.nudge.engine.kernel.process.PhaseProcesses;
import dev.nudge.engine.plan.Layout;
import dev.nudge.engine.platform.Carrier;
import dev.nudge.engine.run.Executor;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.failure.Backlog;
import dev.nudge.engine.run.result.PhaseReport;
import dev.nudge.engine.run.settings.Threshold;
import dev.nudge.engine.spec.PeCode;
import dev.nudge.engine.spec.Time;
import dev.nudge.engine.spec.Wiring;
import dev.nudge.engine.tuner.Epoch;
import dev.nudge.engine.tuner.ModelProbe;
import dev.nudge.engine.tuner.Tuner;
import dev.nudge.engine.worker.machine.HostMachine;
import dev.nudge.engine.worker.machine.Machine;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Runs each phase as a series of {@link Deployment}s, changing from one to the next when the {@link Tuner} says so. */
public final class ParallelExecutor implements Executor {
    private static final Threshold MOST_CHANGE_NANOS_PER_PE = new Threshold("cost of a layout per PE", 10_000, 100);

    /** One pause shows few of a network's messages, so until there are enough, short runs with more pauses follow each epoch. */
    private static final Threshold SAMPLING_NANOS = new Threshold("run between samples of traffic", 500_000, 0);

    private static final int SAMPLING_PAUSES = 7;

    /** Unwinding takes microseconds a process, so this many are worth a worker of their own. */
    private static final Threshold UNWOUND_PER_WORKER = new Threshold("processes unwound per worker", 1024, 1);

    private final Run run;
    private final Tuner tuner;
    private final Machine machine;
    private final RunStatistics statistics = new RunStatistics();
    private final SplittableRandom random;

    public ParallelExecutor(Run run) {
        this(run, new HostMachine(run));
    }

    public ParallelExecutor(Run run, Machine machine) {
        this.run = run;
        this.machine = machine;
        this.tuner = new Tuner(run.settings(), run.modelSpec().directory().size(), machine.cores());
        this.random = new SplittableRandom(run.settings().disturbance().seed());
    }

    @Override
    public void run(Wiring wiring, long start, PhaseReport report) {
        boolean dataDriven = run.settings().protocol() == Protocol.DATA_DRIVEN;
        if (dataDriven) {
            refuseHandlers(wiring);
        }
        if (wiring.processes() > 0) {
            machine.expectProcesses();
        }
        Phase phase = new Phase(wiring, new PhaseProcesses(run, wiring, start, dataDriven), report, start);
        run.stopSignal().carry(phase.carrier, phase::execute);
    }

    @Override
    public Summary summary() {
        return statistics.summary(tuner);
    }

    @Override
    public void close() {
        machine.close();
    }

    private static void refuseHandlers(Wiring wiring) {
        for (int pe = 0; pe < wiring.directory().size(); pe++) {
            if (wiring.codeOf(pe) instanceof PeCode.Callback) {
                throw new InputException(
                        wiring.directory().nameOf(pe) + " is a handler, which takes its messages in order"
                                + " of time, but the data-driven protocol has no bounds to order them by; choose another protocol");
            }
        }
    }

    private final class Phase implements ModelProbe {
        private final Wiring wiring;
        private final PhaseProcesses processes;
        private final PhaseReport report;
        private final LayoutPlanner planner;
        private final Carrier carrier = new Carrier();
        private @Nullable Deployment deployment;
        private long next;

        Phase(Wiring wiring, PhaseProcesses processes, PhaseReport report, long start) {
            this.wiring = wiring;
            this.processes = processes;
            this.report = report;
            this.planner = new LayoutPlanner(run, wiring, tuner);
            this.next = start;
        }

        void execute() {
            run.stopSignal().attemptPhase(wiring, this::runEpochs, this::countInto, this::abandon);
        }

        private void runEpochs() {
            long planned = machine.nanoTime();
            Layout first = planner.first();
            long began = machine.nanoTime();
            Deployment current = change(first, planned);
            while (!run.stopped() && next != Time.NEVER) {
                current = runEpoch(current);
            }
            report.spent(machine.nanoTime() - began);
            if (!run.stopped()) {
                end(current);
            }
        }

        /** Runs an epoch, and returns the deployment for the next. */
        private Deployment runEpoch(Deployment current) {
            Layout layout = current.layout;
            planner.beforeEpoch(layout);
            Epoch epoch = runFor(current, tuner.epochNanos());
            planner.afterEpoch(epoch);
            for (int extra = 0; goesOn(current) && planner.sampleTraffic(current) && extra < SAMPLING_PAUSES; extra++) {
                runFor(current, SAMPLING_NANOS.in(run.settings()));
            }
            if (next == Time.NEVER) {
                return current;
            }
            boolean compiling = machine.wasCompiling();
            long paused = machine.nanoTime();
            if (current.wantsReplan()) {
                return change(planner.random(random), paused);
            }
            return switch (tuner.after(epoch, compiling, this)) {
                case STAY -> changeIfDifferent(current, planner.regrouped(layout), paused);
                case SWITCH -> changeIfDifferent(current, planner.switched(layout), paused);
                case REBALANCE_BY_COUNT -> rebalance(current, planner.rebalanced(layout, false), paused);
                case REBALANCE_BY_TIME -> rebalance(current, planner.rebalanced(layout, true), paused);
            };
        }

        private Deployment rebalance(Deployment current, Layout layout, long began) {
            Deployment rebalanced = changeIfDifferent(current, layout, began);
            tuner.rebalanced(rebalanced != current);
            return rebalanced;
        }

        private Epoch runFor(Deployment current, long nanos) {
            Epoch epoch = machine.runEpoch(current.layout.workers(), nanos, current::runFor);
            statistics.delivered(current, epoch.events());
            next = current.next();
            return epoch;
        }

        private boolean goesOn(Deployment current) {
            return next != Time.NEVER && !current.wantsReplan();
        }

        @Override
        public long lookaheadAmong(int workers) {
            return planner.lookaheadAmong(workers);
        }

        @Override
        public boolean mayBeatItsLatencies() {
            return wiring.processes() > 0 || !wiring.links().isEmpty();
        }

        @Override
        public long dueWithin(long span) {
            long limit = Time.plus(next, span);
            long[] count = {0};
            Objects.requireNonNull(deployment)
                    .forEachPending((time, route, origin, payload) -> count[0] += time < limit ? 1 : 0);
            return count[0];
        }

        private Deployment changeIfDifferent(Deployment current, Layout layout, long began) {
            boolean same = (layout == current.layout || layout.placesAs(current.layout))
                    && tuner.configuration().protocol() == current.protocol;
            return same ? current : change(layout, began);
        }

        /** Deploys a layout whose planning began at some moment. */
        private Deployment change(Layout layout, long began) {
            Deployment old = deployment;
            Deployment fresh = new Deployment(
                    run, machine, processes, layout, tuner.configuration().protocol(), next, old);
            deployment = fresh;
            if (old != null) {
                retire(old);
            }
            fresh.setUp();
            planner.deployed();
            // Most of a small model's first changes is the loading of classes, which will not happen again.
            long most = MOST_CHANGE_NANOS_PER_PE.in(run.settings())
                    * wiring.directory().size();
            tuner.changeTook(Math.min(machine.nanoTime() - began, most));
            return fresh;
        }

        private void retire(Deployment old) {
            old.close();
            old.settle(report);
            statistics.close(old);
        }

        private void end(Deployment last) {
            retire(last);
            processes.countInto(report);
            List<BlockingContext> contexts = processes.processes();
            int workers =
                    Math.clamp(contexts.size() / UNWOUND_PER_WORKER.intIn(run.settings()), 1, last.layout.workers());
            PhaseEnd.finish(run, wiring, contexts, carrier, () -> unwind(contexts, workers));
        }

        private void countInto(Backlog backlog) {
            processes.discardInto(backlog);
            if (deployment != null) {
                deployment.countInto(backlog);
            }
        }

        private void abandon() {
            processes.unwind(carrier);
            if (deployment != null) {
                deployment.close();
            }
        }

        private void unwind(List<BlockingContext> contexts, int workers) {
            long count = contexts.size();
            machine.run(workers, worker -> {
                List<BlockingContext> own =
                        contexts.subList((int) (count * worker / workers), (int) (count * (worker + 1) / workers));
                Carrier ownCarrier = new Carrier();
                run.stopSignal().carry(ownCarrier, () -> PhaseEnd.unwind(own, ownCarrier));
            });
        }
    }
}

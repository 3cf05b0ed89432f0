package dev.nudge.engine.worker;

import dev.nudge.InputException;
import dev.nudge.Protocol;
import dev.nudge.engine.context.BlockingContext;
import dev.nudge.engine.context.PhaseEnd;
import dev.nudge.engine.kernel.process.PhaseProcesses;
import dev.nudge.engine.plan.Layout;
import dev.nudge.engine.plan.Partitioner;
import dev.nudge.engine.platform.Carrier;
import dev.nudge.engine.run.Executor;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.failure.Backlog;
import dev.nudge.engine.run.result.PhaseReport;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;
import dev.nudge.engine.spec.PeCode;
import dev.nudge.engine.spec.Time;
import dev.nudge.engine.spec.Wiring;
import dev.nudge.engine.tuner.CoreCount;
import dev.nudge.engine.tuner.Epoch;
import dev.nudge.engine.tuner.LoadEstimate;
import dev.nudge.engine.tuner.ModelProbe;
import dev.nudge.engine.tuner.Tuner;
import dev.nudge.engine.tuner.WarmUp;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Runs each phase as a series of {@link Deployment}s, changing from one to the next when the {@link Tuner} says so. */
public final class ParallelExecutor implements Executor {
    /** The longest epoch while the workers take turns or have yet to be pinned. */
    private static final Threshold SHORT_EPOCH_NANOS = new Threshold("short epoch", 30_000_000, 200_000);

    private static final Threshold MOST_CHANGE_NANOS_PER_PE = new Threshold("cost of a layout per PE", 4000, 100);

    /** Unwinding takes microseconds a process, so this many are worth a worker of their own. */
    private static final Threshold UNWOUND_PER_WORKER = new Threshold("processes unwound per worker", 1024, 1);

    private final Run run;
    private final Tuner tuner;
    private final LoadEstimate load;
    private final WorkerPool pool;
    private final WarmUp warmUp;
    private final int cores;
    private final RunStatistics statistics = new RunStatistics();
    private final SplittableRandom random;

    public ParallelExecutor(Run run) {
        this.run = run;
        this.tuner = new Tuner(run);
        this.load = new LoadEstimate(run);
        this.warmUp = new WarmUp(run.settings());
        this.cores = CoreCount.in(run.settings());
        this.pool = new WorkerPool(run);
        this.random = new SplittableRandom(run.settings().disturbance().seed());
    }

    @Override
    public void run(Wiring wiring, long start, PhaseReport report) {
        boolean dataDriven = run.settings().protocol() == Protocol.DATA_DRIVEN;
        if (dataDriven) {
            refuseHandlers(wiring);
        }
        if (wiring.processes() > 0) {
            pool.expectProcesses();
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
        pool.close();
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
        private final Map<Integer, Long> lookaheads = new HashMap<>();
        private final Carrier carrier = new Carrier();
        private @Nullable Deployment deployment;
        private long next;

        Phase(Wiring wiring, PhaseProcesses processes, PhaseReport report, long start) {
            this.wiring = wiring;
            this.processes = processes;
            this.report = report;
            this.next = start;
        }

        void execute() {
            run.stopSignal().attemptPhase(wiring, this::runEpochs, this::countInto, this::abandon);
        }

        private void runEpochs() {
            Layout first = plan(load.estimate());
            long began = System.nanoTime();
            Deployment current = change(first);
            while (!run.stopped() && next != Time.NEVER) {
                current = runEpoch(current);
            }
            report.spent(System.nanoTime() - began);
            if (!run.stopped()) {
                end(current);
            }
        }

        /** Runs an epoch, and returns the deployment for the next. */
        private Deployment runEpoch(Deployment current) {
            int workers = current.layout.workers();
            boolean inTurns = workers > 1 && workers <= cores && warmUp.needsTurns();
            if (inTurns) {
                pool.prepareToPin();
            }
            boolean pinned = !inTurns && pool.pin(workers);
            if (workers > 1 && tuner.mayRebalance()) {
                load.mark();
            }
            Epoch epoch = measure(
                    current,
                    pinned ? tuner.epochNanos() : Math.min(tuner.epochNanos(), SHORT_EPOCH_NANOS.in(run.settings())),
                    inTurns);
            boolean warm = warmUp.note(epoch) || workers > cores;
            if (next == Time.NEVER) {
                return current;
            }
            if (current.wantsReplan()) {
                return change(plan(randomLoad()));
            }
            return switch (tuner.after(epoch, warm, this)) {
                case STAY -> current;
                case SWITCH -> changeIfDifferent(current, plan(load.estimate()));
                case REBALANCE -> {
                    load.learn(current.layout, epoch);
                    Deployment rebalanced = changeIfDifferent(current, plan(load.estimate()));
                    tuner.rebalanced(rebalanced != current);
                    yield rebalanced;
                }
            };
        }

        @Override
        public long lookaheadAmong(int workers) {
            return lookaheads.computeIfAbsent(
                    workers,
                    count -> Partitioner.cut(wiring, load.estimate(), count, count, run.settings())
                            .lookahead());
        }

        @Override
        public boolean mayBeatItsLatencies() {
            return wiring.processes() > 0 || !wiring.links().isEmpty();
        }

        @Override
        public long dueWithin(long span) {
            return deployment == null ? 0 : deployment.dueBefore(Time.plus(next, span));
        }

        private Epoch measure(Deployment current, long nanos, boolean inTurns) {
            long from = next;
            long events = run.deliveries();
            long slices = current.slices();
            long[] busy = busy(current);
            long began = System.nanoTime();
            next = current.runFor(pool, nanos, inTurns);
            long took = System.nanoTime() - began;
            long[] busyAfter = busy(current);
            for (int id = 0; id < busy.length; id++) {
                busy[id] = busyAfter[id] - busy[id];
            }
            Epoch epoch = new Epoch(took, run.deliveries() - events, next - from, current.slices() - slices, busy);
            statistics.delivered(current, epoch.events());
            return epoch;
        }

        private Layout plan(float[] estimate) {
            int workers = tuner.configuration().workers();
            int wanted = run.settings().partitions();
            Layout layout = Partitioner.cut(
                    wiring, estimate, wanted == Settings.AUTO ? workers : wanted, workers, run.settings());
            if (layout.partitions() < workers) {
                tuner.limitTo(layout.partitions());
            }
            return tuner.configuration().workers() == workers ? layout : plan(estimate);
        }

        private Deployment changeIfDifferent(Deployment current, Layout layout) {
            boolean same =
                    layout.placesAs(current.layout) && tuner.configuration().protocol() == current.protocol;
            return same ? current : change(layout);
        }

        private Deployment change(Layout layout) {
            long began = System.nanoTime();
            Deployment old = deployment;
            Deployment fresh =
                    new Deployment(run, processes, layout, tuner.configuration().protocol(), next, old);
            deployment = fresh;
            if (old != null) {
                retire(old);
            }
            fresh.setUp(pool);
            long took = System.nanoTime() - began;
            // Most of a small model's first changes is the loading of classes, which will not happen again.
            tuner.changeTook(Math.min(
                    took,
                    MOST_CHANGE_NANOS_PER_PE.in(run.settings())
                            * wiring.directory().size()));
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
            pool.run(workers, worker -> {
                List<BlockingContext> own =
                        contexts.subList((int) (count * worker / workers), (int) (count * (worker + 1) / workers));
                Carrier ownCarrier = new Carrier();
                run.stopSignal().carry(ownCarrier, () -> PhaseEnd.unwind(own, ownCarrier));
            });
        }

        private float[] randomLoad() {
            float[] loads = new float[wiring.directory().size()];
            for (int pe = 0; pe < loads.length; pe++) {
                loads[pe] = 0.01f + (float) random.nextExponential();
            }
            return loads;
        }
    }

    private static long[] busy(Deployment deployment) {
        return deployment.workers().stream()
                .mapToLong(worker -> worker.times.work)
                .toArray();
    }
}

package dev.nudge.worker;

import dev.nudge.InputException;
import dev.nudge.Protocol;
import dev.nudge.blueprint.Role;
import dev.nudge.blueprint.Time;
import dev.nudge.blueprint.Wiring;
import dev.nudge.kernel.Cast;
import dev.nudge.plan.Layout;
import dev.nudge.plan.Partitioner;
import dev.nudge.platform.Carrier;
import dev.nudge.platform.Cores;
import dev.nudge.run.Backlog;
import dev.nudge.run.Curtain;
import dev.nudge.run.Executor;
import dev.nudge.run.PhaseReport;
import dev.nudge.run.ProcessActor;
import dev.nudge.run.Run;
import dev.nudge.run.Settings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Runs each phase as a series of {@link Stage}s, changing from one to the next when the {@link Tuner} says so. */
public final class ParallelExecutor implements Executor {
    private static final long SHORT_LEG_NANOS = 30_000_000;
    private static final long MOST_CHANGE_NANOS_PER_PE = 4000;

    /** Unwinding takes microseconds a process, so this many are worth a worker of their own. */
    private static final int CROWD = 1024;

    private final Run run;
    private final Tuner tuner;
    private final Load load;
    private final Crew crew;
    private final Warmth warmth = new Warmth();
    private final Logbook logbook = new Logbook();
    private final SplittableRandom mischief;

    public ParallelExecutor(Run run) {
        this.run = run;
        this.tuner = new Tuner(run);
        this.load = new Load(run);
        this.crew = new Crew(run);
        this.mischief = new SplittableRandom(run.settings().disturbance().seed());
    }

    @Override
    public void run(Wiring wiring, long start, PhaseReport report) {
        boolean dataDriven = run.settings().protocol() == Protocol.DATA_DRIVEN;
        if (dataDriven) {
            refuseHandlers(wiring);
        }
        if (wiring.processes() > 0) {
            crew.expectProcesses();
        }
        Phase phase = new Phase(wiring, new Cast(run, wiring, start, dataDriven), report, start);
        run.brake().carry(phase.carrier, phase::perform);
    }

    @Override
    public Summary summary() {
        return logbook.summary(tuner);
    }

    @Override
    public void close() {
        crew.close();
    }

    private static void refuseHandlers(Wiring wiring) {
        for (int pe = 0; pe < wiring.roster().size(); pe++) {
            if (wiring.roleOf(pe) instanceof Role.Callback) {
                throw new InputException(
                        wiring.roster().nameOf(pe) + " is a handler, which takes its messages in order"
                                + " of time, but the data-driven protocol has no bounds to order them by; choose another protocol");
            }
        }
    }

    private final class Phase implements Outlook {
        private final Wiring wiring;
        private final Cast cast;
        private final PhaseReport report;
        private final Map<Integer, Long> lookaheads = new HashMap<>();
        private final Carrier carrier = new Carrier();
        private @Nullable Stage stage;
        private long next;

        Phase(Wiring wiring, Cast cast, PhaseReport report, long start) {
            this.wiring = wiring;
            this.cast = cast;
            this.report = report;
            this.next = start;
        }

        void perform() {
            run.brake().attemptPhase(wiring, this::play, this::countInto, this::abandon);
        }

        private void play() {
            Layout first = plan(load.estimate());
            long began = System.nanoTime();
            Stage current = change(first);
            while (!run.stopped() && next != Time.NEVER) {
                current = runLeg(current);
            }
            report.spent(System.nanoTime() - began);
            if (!run.stopped()) {
                end(current);
            }
        }

        /** Runs a leg, and returns the stage for the next. */
        private Stage runLeg(Stage current) {
            int workers = current.layout.workers();
            boolean rehearsal = workers > 1 && workers <= Cores.usable() && warmth.needsRehearsal();
            if (rehearsal) {
                crew.prepareToPin();
            }
            boolean settled = !rehearsal && crew.pin(workers);
            if (workers > 1 && tuner.mayRebalance()) {
                load.mark();
            }
            Leg leg = measure(
                    current, settled ? tuner.legNanos() : Math.min(tuner.legNanos(), SHORT_LEG_NANOS), rehearsal);
            boolean warm = warmth.note(leg) || workers > Cores.usable();
            if (next == Time.NEVER) {
                return current;
            }
            if (run.settings().disturbance().replans() > 0) {
                return change(plan(randomLoad()));
            }
            return switch (tuner.after(leg, warm, this)) {
                case STAY -> current;
                case SWITCH -> changeIfDifferent(current, plan(load.estimate()));
                case REBALANCE -> {
                    load.learn(current.layout, leg);
                    Stage rebalanced = changeIfDifferent(current, plan(load.estimate()));
                    tuner.rebalanced(rebalanced != current);
                    yield rebalanced;
                }
            };
        }

        @Override
        public long lookaheadAmong(int workers) {
            return lookaheads.computeIfAbsent(
                    workers,
                    count -> Partitioner.cut(wiring, load.estimate(), count, count)
                            .lookahead());
        }

        @Override
        public boolean mayBeatItsLatencies() {
            return wiring.processes() > 0 || !wiring.links().isEmpty();
        }

        @Override
        public long dueWithin(long span) {
            return stage == null ? 0 : stage.dueBefore(Time.plus(next, span));
        }

        private Leg measure(Stage current, long nanos, boolean inTurns) {
            long from = next;
            long events = run.deliveries();
            long slices = current.slices();
            long[] busy = busy(current);
            long began = System.nanoTime();
            next = current.runFor(crew, nanos, inTurns);
            long took = System.nanoTime() - began;
            long[] busyAfter = busy(current);
            for (int id = 0; id < busy.length; id++) {
                busy[id] = busyAfter[id] - busy[id];
            }
            Leg leg = new Leg(took, run.deliveries() - events, next - from, current.slices() - slices, busy);
            logbook.delivered(current, leg.events());
            return leg;
        }

        private Layout plan(float[] estimate) {
            int workers = tuner.setting().workers();
            int wanted = run.settings().partitions();
            Layout layout = Partitioner.cut(wiring, estimate, wanted == Settings.AUTO ? workers : wanted, workers);
            if (layout.partitions() < workers) {
                tuner.limitTo(layout.partitions());
            }
            return tuner.setting().workers() == workers ? layout : plan(estimate);
        }

        private Stage changeIfDifferent(Stage current, Layout layout) {
            boolean same = layout.placesAs(current.layout) && tuner.setting().protocol() == current.protocol;
            return same ? current : change(layout);
        }

        private Stage change(Layout layout) {
            long began = System.nanoTime();
            Stage old = stage;
            Stage fresh = new Stage(run, cast, layout, tuner.setting().protocol(), next, old);
            stage = fresh;
            if (old != null) {
                retire(old);
            }
            fresh.setUp(crew);
            long took = System.nanoTime() - began;
            // Most of a small model's first changes is the loading of classes, which will not happen again.
            tuner.changeTook(
                    Math.min(took, MOST_CHANGE_NANOS_PER_PE * wiring.roster().size()));
            return fresh;
        }

        private void retire(Stage old) {
            old.close();
            old.settle(report);
            logbook.close(old);
        }

        private void end(Stage last) {
            retire(last);
            cast.countInto(report);
            List<ProcessActor> processes = cast.processes();
            int hands = Math.clamp(processes.size() / CROWD, 1, last.layout.workers());
            Curtain.fall(run, wiring, processes, carrier, () -> unwind(processes, hands));
        }

        private void countInto(Backlog backlog) {
            cast.discardInto(backlog);
            if (stage != null) {
                stage.countInto(backlog);
            }
        }

        private void abandon() {
            cast.unwind(carrier);
            if (stage != null) {
                stage.close();
            }
        }

        private void unwind(List<ProcessActor> processes, int hands) {
            int share = Math.ceilDiv(processes.size(), hands);
            crew.run(hands, hand -> {
                List<ProcessActor> own =
                        processes.subList(hand * share, Math.min(processes.size(), (hand + 1) * share));
                Carrier mine = new Carrier();
                run.brake().carry(mine, () -> Curtain.unwind(own, mine));
            });
        }

        private float[] randomLoad() {
            float[] random = new float[wiring.roster().size()];
            for (int pe = 0; pe < random.length; pe++) {
                random[pe] = 0.01f + (float) mischief.nextExponential();
            }
            return random;
        }
    }

    private static long[] busy(Stage stage) {
        return stage.workers().stream()
                .mapToLong(worker -> worker.timesheet.work)
                .toArray();
    }
}

package dev.nudge.engine.worker;

import dev.nudge.Protocol;
import dev.nudge.engine.exchange.RingEndpoints;
import dev.nudge.engine.exchange.Tally;
import dev.nudge.engine.kernel.InputChannel;
import dev.nudge.engine.kernel.Partition;
import dev.nudge.engine.platform.Cores;
import dev.nudge.engine.protocol.Synchroniser;
import dev.nudge.engine.protocol.Synchronisers;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.settings.Disturbance;
import dev.nudge.engine.spec.Time;
import dev.nudge.engine.tuner.SliceSizer;
import org.jspecify.annotations.Nullable;

/** The loop of one worker: hear the bounds, collect the messages, run what is safe, speak, and wait if need be. */
final class Worker {
    /** Rounds without work after which the worker counts as stalled, when it has a core to spin on and when not. */
    private static final int PATIENCE = 24;

    private static final int CROWDED_PATIENCE = 3;

    /** With jumps off a flush is needed only to see the end, so it should seldom interrupt the creeping. */
    private static final int TEXTBOOK_PATIENCE = 256;

    /** Rounds of creeping after which it calls a flush even though others are busy. */
    private static final int MOST_CREEPS = 512;

    final WorkerPartitions hosted;
    final WorkerTimes times = new WorkerTimes();

    private final Run run;
    private final int id;
    private final RingEndpoints endpoints;
    private final Synchroniser protocol;
    private final IdleStrategy idleStrategy;
    private final Flusher flusher;
    private final SliceSizer sliceSizer;
    private final ProgressMeter meter;
    private final @Nullable FaultInjector faults;
    private final boolean alone;
    private final int patience;
    private int workless;
    private int creeps;
    private @Nullable InputChannel heldUpBy;

    Worker(Run run, int id, WorkerPartitions hosted, Protocol kind, ProgressMeter meter, long time) {
        int workers = hosted.context.layout().workers();
        boolean crowded = workers > Cores.usable();
        Disturbance disturbance = run.settings().disturbance();
        this.run = run;
        this.id = id;
        this.hosted = hosted;
        this.meter = meter;
        this.endpoints = hosted.context.endpoints();
        this.protocol = Synchronisers.of(kind, run.settings(), hosted.context);
        this.idleStrategy = new IdleStrategy(hosted.context.exchange().doorbells(), id, crowded);
        this.flusher = new Flusher(run, id, hosted, protocol, idleStrategy);
        this.sliceSizer = new SliceSizer(protocol.movesInSteps() ? Time.NEVER : hosted.lookaheadToOthers(), time);
        this.faults = disturbance.active() ? new FaultInjector(disturbance, id, time) : null;
        this.alone = workers == 1;
        this.patience = !run.settings().jumps() ? TEXTBOOK_PATIENCE : crowded || alone ? CROWDED_PATIENCE : PATIENCE;
    }

    /**
     * Works until the phase is over, or until the first flush after a deadline on {@link System#nanoTime}. Returns the
     * time of the earliest event left, which all workers agree on unless the run was stopped.
     */
    long work(long deadline, @Nullable WarmUpTurn turn) {
        hosted.context.exchange().doorbells().answer(id);
        idleStrategy.takeTurnsWith(turn);
        times.start();
        while (!run.stopped()) {
            boolean worked = round();
            if (worked && turn != null && turn.share(times.now())) {
                times.waited(times.lap(), null);
            }
            boolean overdue = times.now() - deadline >= 0;
            if (overdue) {
                flusher.call();
            }
            if (flusher.isCalled() || (!worked && protocol.movesInSteps())) {
                Tally total = flush(overdue || (faults != null && faults.wantsReplan()));
                if (total != null && (total.next() == Time.NEVER || total.bound() == Flusher.PAUSE)) {
                    return total.next();
                }
            }
        }
        return Time.NEVER;
    }

    /** Returns whether any PE ran. */
    private boolean round() {
        int slice = sliceSizer.events();
        if (faults != null && !idleStrategy.isAboutToPark()) {
            faults.perhapsStall();
            slice = faults.slice();
        }
        // A bound covers the messages published before it, so the bounds are loaded first.
        boolean moved = protocol.readBounds();
        moved |= endpoints.collect(hosted);
        long exchanging = times.lap();

        int done = 0;
        int most = 0;
        for (Partition partition : hosted.partitions) {
            int advanced = partition.advance(slice);
            done += advanced;
            most = Math.max(most, advanced);
        }
        if (run.stopped()) {
            return true;
        }
        long working = times.lap();

        if (faults != null && faults.delaysPokes()) {
            moved = true;
        } else {
            protocol.publishBounds();
        }
        moved |= endpoints.dispatch();

        if (done > 0) {
            afterWork(done, most, exchanging, working);
        } else {
            afterNoWork(moved, exchanging + working);
        }
        return done > 0;
    }

    private void afterWork(int done, int most, long exchanging, long working) {
        if (workless > 0) {
            times.waited(exchanging, heldUpBy);
        } else {
            times.exchange += exchanging;
        }
        times.work += working;
        times.slices++;
        workless = 0;
        creeps = 0;
        idleStrategy.reset();
        flusher.unstall();
        meter.show(id, hosted.partitions[0].outputTime(), done);
        sliceSizer.note(working, most, hosted.partitions[0].outputTime());
    }

    private void afterNoWork(boolean moved, long nanos) {
        if (workless++ == 0 || moved) {
            heldUpBy = findHoldUp();
        }
        times.waited(nanos, heldUpBy);
        if (protocol.movesInSteps()) {
            return;
        }
        if (workless >= patience || (!moved && (alone || idleStrategy.isAboutToPark()))) {
            flusher.stall();
        }
        if (moved) {
            idleStrategy.reset();
            if (++creeps >= MOST_CREEPS && heldUpBy != null) {
                flusher.call();
            }
        } else if (!flusher.isCalled()) {
            idleStrategy.idle(times.now());
        }
    }

    private @Nullable Tally flush(boolean pause) {
        Tally total = flusher.flush(pause);
        times.waited(times.lap(), workless > 0 ? heldUpBy : null);
        workless = 0;
        creeps = 0;
        return total;
    }

    private @Nullable InputChannel findHoldUp() {
        InputChannel least = null;
        for (Partition partition : hosted.partitions) {
            InputChannel input = partition.heldUpBy();
            if (input != null && (least == null || input.bound() < least.bound())) {
                least = input;
            }
        }
        return least;
    }
}

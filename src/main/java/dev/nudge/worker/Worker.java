package dev.nudge.worker;

import dev.nudge.Protocol;
import dev.nudge.blueprint.Time;
import dev.nudge.exchange.PostOffice;
import dev.nudge.exchange.Tally;
import dev.nudge.kernel.Inlet;
import dev.nudge.kernel.Partition;
import dev.nudge.platform.Cores;
import dev.nudge.protocol.Synchroniser;
import dev.nudge.protocol.Synchronisers;
import dev.nudge.run.Disturbance;
import dev.nudge.run.Run;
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

    final Desk desk;
    final Timesheet timesheet = new Timesheet();

    private final Run run;
    private final int id;
    private final PostOffice post;
    private final Synchroniser protocol;
    private final Idler idler;
    private final Flusher flusher;
    private final Slicer slicer;
    private final Gauge gauge;
    private final @Nullable Gremlin gremlin;
    private final boolean alone;
    private final int patience;
    private int workless;
    private int creeps;
    private @Nullable Inlet heldUpBy;

    Worker(Run run, int id, Desk desk, Protocol kind, Gauge gauge, long time) {
        int workers = desk.site.layout().workers();
        boolean crowded = workers > Cores.usable();
        Disturbance disturbance = run.settings().disturbance();
        this.run = run;
        this.id = id;
        this.desk = desk;
        this.gauge = gauge;
        this.post = desk.site.post();
        this.protocol = Synchronisers.of(kind, run.settings(), desk.site);
        this.idler = new Idler(desk.site.exchange().doorbells(), id, crowded);
        this.flusher = new Flusher(run, id, desk, protocol, idler);
        this.slicer = new Slicer(protocol.movesInSteps() ? Time.NEVER : desk.lookaheadToOthers(), time);
        this.gremlin = disturbance.active() ? new Gremlin(disturbance, id, time) : null;
        this.alone = workers == 1;
        this.patience = !run.settings().jumps() ? TEXTBOOK_PATIENCE : crowded || alone ? CROWDED_PATIENCE : PATIENCE;
    }

    /**
     * Works until the phase is over, or until the first flush after a deadline on {@link System#nanoTime}. Returns the
     * time of the earliest event left, which all workers agree on unless the run was stopped.
     */
    long work(long deadline, @Nullable Baton baton) {
        desk.site.exchange().doorbells().answer(id);
        idler.takeTurnsWith(baton);
        timesheet.start();
        while (!run.stopped()) {
            boolean worked = round();
            if (worked && baton != null && baton.share(timesheet.now())) {
                timesheet.waited(timesheet.lap(), null);
            }
            boolean overdue = timesheet.now() - deadline >= 0;
            if (overdue) {
                flusher.call();
            }
            if (flusher.isCalled() || (!worked && protocol.movesInSteps())) {
                Tally total = flush(overdue || (gremlin != null && gremlin.wantsReplan()));
                if (total != null && (total.next() == Time.NEVER || total.bound() == Flusher.PAUSE)) {
                    return total.next();
                }
            }
        }
        return Time.NEVER;
    }

    /** Returns whether any PE ran. */
    private boolean round() {
        int slice = slicer.events();
        if (gremlin != null && !idler.isAboutToPark()) {
            gremlin.perhapsStall();
            slice = gremlin.slice();
        }
        // A bound covers the messages published before it, so the bounds are loaded first.
        boolean moved = protocol.listen();
        moved |= post.collect(desk);
        long exchanging = timesheet.lap();

        int done = 0;
        int most = 0;
        for (Partition partition : desk.partitions) {
            int advanced = partition.advance(slice);
            done += advanced;
            most = Math.max(most, advanced);
        }
        if (run.stopped()) {
            return true;
        }
        long working = timesheet.lap();

        if (gremlin != null && gremlin.delaysPokes()) {
            moved = true;
        } else {
            protocol.speak();
        }
        moved |= post.dispatch();

        if (done > 0) {
            afterWork(done, most, exchanging, working);
        } else {
            afterNoWork(moved, exchanging + working);
        }
        return done > 0;
    }

    private void afterWork(int done, int most, long exchanging, long working) {
        if (workless > 0) {
            timesheet.waited(exchanging, heldUpBy);
        } else {
            timesheet.exchange += exchanging;
        }
        timesheet.work += working;
        timesheet.slices++;
        workless = 0;
        creeps = 0;
        idler.reset();
        flusher.unstall();
        gauge.show(id, desk.partitions[0].outputTime(), done);
        slicer.note(working, most, desk.partitions[0].outputTime());
    }

    private void afterNoWork(boolean moved, long nanos) {
        if (workless++ == 0 || moved) {
            heldUpBy = findHoldUp();
        }
        timesheet.waited(nanos, heldUpBy);
        if (protocol.movesInSteps()) {
            return;
        }
        if (workless >= patience || (!moved && (alone || idler.isAboutToPark()))) {
            flusher.stall();
        }
        if (moved) {
            idler.reset();
            if (++creeps >= MOST_CREEPS && heldUpBy != null) {
                flusher.call();
            }
        } else if (!flusher.isCalled()) {
            idler.idle(timesheet.now());
        }
    }

    private @Nullable Tally flush(boolean pause) {
        Tally total = flusher.flush(pause);
        timesheet.waited(timesheet.lap(), workless > 0 ? heldUpBy : null);
        workless = 0;
        creeps = 0;
        return total;
    }

    private @Nullable Inlet findHoldUp() {
        Inlet least = null;
        for (Partition partition : desk.partitions) {
            Inlet inlet = partition.heldUpBy();
            if (inlet != null && (least == null || inlet.bound() < least.bound())) {
                least = inlet;
            }
        }
        return least;
    }
}

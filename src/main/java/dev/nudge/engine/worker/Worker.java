package dev.nudge.engine.worker;

import dev.nudge.Protocol;
import dev.nudge.engine.exchange.Tally;
import dev.nudge.engine.exchange.ring.RingEndpoints;
import dev.nudge.engine.kernel.InputChannel;
import dev.nudge.engine.kernel.Partition;
import dev.nudge.engine.platform.IndirectCall;
import dev.nudge.engine.protocol.Synchroniser;
import dev.nudge.engine.protocol.Synchronisers;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.settings.Disturbance;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;
import dev.nudge.engine.spec.Time;
import dev.nudge.engine.tuner.SliceSizer;
import dev.nudge.engine.worker.machine.Machine;
import org.jspecify.annotations.Nullable;

/** The loop of one worker: read the bounds, collect the messages, run what is safe, publish, and wait if need be. */
final class Worker {
    /** Rounds without work after which the worker counts as stalled, when it has a core to spin on. */
    private static final Threshold STALL_ROUNDS = new Threshold("rounds before a stall", 24, 1);

    private static final Threshold STALL_ROUNDS_WITHOUT_SPINNING =
            new Threshold("rounds before a stall, no spinning", 3, 1);

    /** With jumps off a flush is needed only to see the end, so it should seldom interrupt the creeping. */
    private static final Threshold STALL_ROUNDS_WITHOUT_JUMPS =
            new Threshold("rounds before a stall, no jumps", 256, 1);

    /** Rounds of creeping (bounds rise, but no event becomes safe) after which it calls a flush though others are busy. */
    private static final Threshold MOST_CREEPS = new Threshold("rounds of creeping", 512, 1);

    /** After more rounds of creeping than this, a wake-up is unlikely to bring anybody work. */
    private static final int PATIENT_CREEPS = 4;

    /** How often a parked worker looks whether the others have caught up with a paced partition. */
    private static final long PACED_PARK_NANOS = 200_000;

    final WorkerPartitions hosted;
    final WorkerTimes times;

    private final Run run;
    private final Machine machine;
    private final int id;
    private final RingEndpoints endpoints;
    private final Synchroniser protocol;
    private final IdleStrategy idleStrategy;
    private final Flusher flusher;
    private final SliceSizer sliceSizer;
    private final ProgressMeter meter;
    private final @Nullable FaultInjector faults;
    private final boolean alone;
    private final int stallRounds;
    private final int mostCreeps;
    /** Whether a bound or a message came or went in this round. */
    private boolean moved;

    private int idleRounds;
    private int creeps;
    private long reportedTime = -1;
    private @Nullable InputChannel heldUpBy;

    Worker(
            Run run,
            Machine machine,
            int id,
            WorkerPartitions hosted,
            Protocol kind,
            ProgressMeter meter,
            long time,
            int layoutNumber) {
        Settings settings = run.settings();
        int workers = hosted.context.layout().workers();
        boolean oversubscribed = hosted.context.oversubscribed();
        Disturbance disturbance = settings.disturbance();
        this.run = run;
        this.machine = machine;
        this.times = new WorkerTimes(machine);
        this.id = id;
        this.hosted = hosted;
        this.meter = meter;
        this.endpoints = hosted.context.endpoints();
        this.protocol = Synchronisers.of(kind, settings, hosted.context);
        this.idleStrategy = new IdleStrategy(machine, hosted.context.exchange().doorbells(), id, workers, settings);
        this.flusher = new Flusher(run, id, hosted, protocol, idleStrategy);
        this.sliceSizer = new SliceSizer(
                settings, protocol.movesInSteps() || oversubscribed ? Time.NEVER : hosted.lookaheadToOthers(), time);
        this.faults = disturbance.active() ? new FaultInjector(disturbance, id, workers, layoutNumber) : null;
        this.alone = workers == 1;
        Threshold withJumps = oversubscribed || alone ? STALL_ROUNDS_WITHOUT_SPINNING : STALL_ROUNDS;
        this.stallRounds = (settings.jumps() ? withJumps : STALL_ROUNDS_WITHOUT_JUMPS).intIn(settings);
        this.mostCreeps = MOST_CREEPS.intIn(settings);
    }

    /**
     * Works until nothing is left before the checkpoint, or until a worker ends a slice after a deadline on the machine's clock. Returns
     * the time of the earliest event left, which all workers agree on unless the run was stopped.
     */
    long work(long deadline) {
        hosted.context.exchange().doorbells().register(id);
        times.start();
        while (!run.stopped()) {
            boolean worked = round();
            // A pause raises no bound, so only a worker that has made progress asks for one: no epoch is empty.
            boolean pause = worked && (times.now() - deadline >= 0 || (faults != null && faults.perhapsReplan()));
            if (pause) {
                flusher.call();
            }
            if (flusher.isCalled() || (!worked && protocol.movesInSteps())) {
                Tally total = flush(pause);
                if (total != null
                        && (total.next() >= run.stopCondition().checkpoint() || total.bound() == Flusher.PAUSE)) {
                    return total.next();
                }
            }
        }
        return Time.NEVER;
    }

    /** Whether a disturbance ended the last epoch to have a new layout. */
    boolean wantsReplan() {
        return faults != null && faults.wantsReplan();
    }

    /** Returns whether any PE ran. */
    private boolean round() {
        int slice = sliceSizer.events();
        if (faults != null && !idleStrategy.isAboutToPark()) {
            faults.perhapsStall();
            slice = faults.slice();
        }
        IndirectCall.pass(Worker::receive, this);
        long exchanging = times.lap();

        int done = 0;
        int most = 0;
        long time = Time.NEVER;
        for (Partition partition : hosted.partitions) {
            int advanced = partition.advance(slice);
            done += advanced;
            most = Math.max(most, advanced);
            time = Math.min(time, partition.outputTime());
        }
        if (run.stopped()) {
            return true;
        }
        if (done > 0 || time != reportedTime) {
            reportedTime = time;
            meter.update(id, time, done);
        }
        machine.worked(done, hosted.received());
        long working = times.lap();
        if (done > 0) {
            // Before it wakes anybody, who might otherwise find that all have stalled.
            flusher.unstall();
        }

        IndirectCall.pass(Worker::publish, this);

        if (done > 0) {
            afterWork(most, exchanging, working);
        } else {
            afterNoWork(exchanging + working);
        }
        return done > 0;
    }

    private void receive() {
        // A bound covers the messages published before it, so the bounds are loaded first.
        moved = protocol.readBounds();
        moved |= endpoints.collect(hosted);
    }

    private void publish() {
        if (faults != null && faults.delaysPokes()) {
            moved = true;
        } else {
            protocol.publishBounds();
        }
        moved |= endpoints.dispatch();
    }

    private void afterWork(int most, long exchanging, long working) {
        if (idleRounds > 0) {
            times.waited(exchanging, heldUpBy);
        } else {
            times.exchange += exchanging;
        }
        times.work += working;
        times.slices++;
        idleRounds = 0;
        creeps = 0;
        idleStrategy.reset();
        sliceSizer.note(working, most, hosted.partitions[0].outputTime());
    }

    private void afterNoWork(long nanos) {
        if (idleRounds++ == 0 || moved) {
            heldUpBy = findHoldUp();
        }
        times.waited(nanos, heldUpBy);
        if (protocol.movesInSteps()) {
            return;
        }
        if (idleRounds >= stallRounds || (!moved && (alone || idleStrategy.isAboutToPark()))) {
            flusher.stall(creeps <= PATIENT_CREEPS);
        }
        if (moved) {
            idleStrategy.reset();
            if (++creeps >= mostCreeps && heldUpBy != null) {
                flusher.call();
            }
        } else if (!flusher.isCalled()) {
            idleStrategy.idle(times.now(), hosted.isAnyPaced() ? PACED_PARK_NANOS : Long.MAX_VALUE);
        }
    }

    private @Nullable Tally flush(boolean pause) {
        Tally total = flusher.flush(pause);
        times.waited(times.lap(), idleRounds > 0 ? heldUpBy : null);
        idleRounds = 0;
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

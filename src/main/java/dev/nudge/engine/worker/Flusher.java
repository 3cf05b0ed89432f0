package dev.nudge.engine.worker;

import dev.nudge.engine.exchange.FlushBarrier;
import dev.nudge.engine.exchange.FlushCall;
import dev.nudge.engine.exchange.Tally;
import dev.nudge.engine.exchange.ring.RingEndpoints;
import dev.nudge.engine.kernel.InputChannel;
import dev.nudge.engine.kernel.OutputChannel;
import dev.nudge.engine.kernel.Partition;
import dev.nudge.engine.protocol.Synchroniser;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.result.Counter;
import dev.nudge.engine.run.result.Counts;
import dev.nudge.engine.spec.Time;
import org.jspecify.annotations.Nullable;

/**
 * A worker's part in flushes. A flush finds the earliest pending event with no message in transit. If there is none, the
 * phase is over. Otherwise nothing can arrive anywhere before that event plus its lookahead, and all may jump there.
 */
final class Flusher {
    /** Reported in place of a bound. It wins the minimum, so all learn from the same barrier that they are to pause. */
    static final long PAUSE = -1;

    private final Run run;
    private final WorkerPartitions hosted;
    private final Synchroniser protocol;
    private final IdleStrategy idleStrategy;
    private final RingEndpoints endpoints;
    private final FlushCall call;
    private final FlushBarrier barrier;
    private final Counts counts;
    private final boolean countsForAll;
    private long number = 1;
    private boolean stalled;
    private boolean putOff;

    /** With jumps off: the earliest event at the last flush, and the sum of the bounds that it was waiting for. */
    private long stuckAt = -1;

    private long stuckBehind;

    Flusher(Run run, int worker, WorkerPartitions hosted, Synchroniser protocol, IdleStrategy idleStrategy) {
        this.run = run;
        this.hosted = hosted;
        this.protocol = protocol;
        this.idleStrategy = idleStrategy;
        this.endpoints = hosted.context.endpoints();
        this.call = hosted.context.exchange().flushCall();
        this.barrier = hosted.context.exchange().barrier(worker, endpoints);
        this.counts = hosted.context.counts();
        this.countsForAll = worker == 0;
    }

    boolean isCalled() {
        return call.isCalled(number);
    }

    void call() {
        call.call(number);
    }

    /**
     * Counts the worker as stalled, and calls a flush if all are. With {@code patient} it first lets those who have been
     * woken see whether they have work, since a worker that waits for a core counts as stalled for a long time.
     */
    void stall(boolean patient) {
        // Another may have put the flush off for this worker and parked. A worker that creeps never parks, so it asks
        // too.
        boolean asksAgain = putOff || !patient || idleStrategy.isAboutToPark();
        boolean all = stalled ? asksAgain && call.allStalled() : call.stall();
        stalled = true;
        putOff = all && patient && call.anyWaking();
        if (all && !putOff) {
            call();
        }
    }

    void unstall() {
        if (stalled) {
            stalled = false;
            call.unstall();
        }
    }

    /** Goes through the barrier and acts on the outcome. Returns null if the run was stopped first. */
    @Nullable
    Tally flush(boolean pause) {
        unstall();
        long received = hosted.received();
        long messages = barrier.messages();
        long retries = barrier.retries();
        Tally total = pass(pause);
        counts.add(Counter.TRANSIENT_MESSAGES, hosted.received() - received);
        counts.add(Counter.BARRIER_MESSAGES, barrier.messages() - messages);
        if (total != null) {
            boolean goesOn = total.next() != Time.NEVER && total.bound() != PAUSE;
            if (countsForAll) {
                counts.increment(Counter.FLUSHES);
                counts.add(Counter.BARRIER_RETRIES, barrier.retries() - retries);
                counts.add(Counter.WINDOWS, goesOn && protocol.movesInSteps() ? 1 : 0);
            }
            apply(total, goesOn);
        }
        number++;
        return total;
    }

    private @Nullable Tally pass(boolean pause) {
        idleStrategy.reset();
        barrier.arrive();
        endpoints.collect(hosted);
        Tally own = tally(pause);
        while (!run.stopped()) {
            long steps = barrier.messages() + barrier.retries();
            Tally total = barrier.poll(own);
            boolean moved = endpoints.dispatchAll();
            if (total != null) {
                idleStrategy.reset();
                return total;
            }
            if (endpoints.collect(hosted)) {
                own = tally(pause);
                moved = true;
            }
            if (moved || steps != barrier.messages() + barrier.retries()) {
                idleStrategy.reset();
            } else {
                idleStrategy.idle();
            }
        }
        return null;
    }

    private Tally tally(boolean pause) {
        long next = Time.NEVER;
        for (Partition partition : hosted.partitions) {
            next = Math.min(next, partition.nextTime());
        }
        long bound = Time.NEVER;
        for (OutputChannel output : hosted.context.outputs()) {
            bound = Math.min(bound, output.boundOfPendingEvents());
        }
        protocol.report(number);
        return new Tally(endpoints.balance(), next, pause ? PAUSE : bound);
    }

    private void apply(Tally total, boolean goesOn) {
        for (Partition partition : hosted.partitions) {
            partition.othersReached(total.next());
        }
        if (!goesOn) {
            return;
        }
        if (protocol.movesInSteps()) {
            protocol.flushed(number, total);
        } else if (run.settings().jumps() || !protocol.creeps() || isStuck(total.next())) {
            for (Partition partition : hosted.partitions) {
                partition.raiseFloor(total.bound());
            }
        }
    }

    /** Whether the earliest event is here and its bounds have not crept since the last flush, and so never will. */
    private boolean isStuck(long earliest) {
        boolean here = false;
        long behind = 0;
        for (Partition partition : hosted.partitions) {
            if (partition.nextTime() == earliest) {
                InputChannel least = partition.heldUpBy();
                here = true;
                behind += least == null ? 0 : least.bound();
            }
        }
        boolean stuck = here && earliest == stuckAt && behind == stuckBehind;
        stuckAt = earliest;
        stuckBehind = behind;
        return stuck;
    }
}

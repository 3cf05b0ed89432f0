package dev.nudge.worker;

import dev.nudge.blueprint.Time;
import dev.nudge.exchange.FlushBarrier;
import dev.nudge.exchange.FlushCall;
import dev.nudge.exchange.PostOffice;
import dev.nudge.exchange.Tally;
import dev.nudge.kernel.Inlet;
import dev.nudge.kernel.Outlet;
import dev.nudge.kernel.Partition;
import dev.nudge.protocol.Synchroniser;
import dev.nudge.run.Counter;
import dev.nudge.run.Counts;
import dev.nudge.run.Run;
import org.jspecify.annotations.Nullable;

/**
 * A worker's part in flushes. A flush finds the earliest pending event with no message in transit. If there is none, the
 * phase is over. Otherwise nothing can arrive anywhere before that event plus its lookahead, and all may jump there.
 */
final class Flusher {
    /** Reported in place of a bound. It wins the minimum, so all learn from the same barrier that they are to pause. */
    static final long PAUSE = -1;

    private final Run run;
    private final Desk desk;
    private final Synchroniser protocol;
    private final Idler idler;
    private final PostOffice post;
    private final FlushCall call;
    private final FlushBarrier barrier;
    private final Counts counts;
    private final boolean countsForAll;
    private long number = 1;
    private boolean stalled;

    /** With jumps off: the earliest event at the last flush, and the sum of the bounds that it was waiting for. */
    private long stuckAt = -1;

    private long stuckBehind;

    Flusher(Run run, int worker, Desk desk, Synchroniser protocol, Idler idler) {
        this.run = run;
        this.desk = desk;
        this.protocol = protocol;
        this.idler = idler;
        this.post = desk.site.post();
        this.call = desk.site.exchange().flushCall();
        this.barrier = desk.site.exchange().barrier(worker, post);
        this.counts = desk.site.counts();
        this.countsForAll = worker == 0;
    }

    boolean isCalled() {
        return call.isCalled(number);
    }

    void call() {
        call.call(number);
    }

    /** Counts the worker as stalled, and calls a flush if it is the last. */
    void stall() {
        if (!stalled) {
            stalled = true;
            if (call.stall()) {
                call();
            }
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
        long received = desk.received();
        long messages = barrier.messages();
        long retries = barrier.retries();
        Tally total = pass(pause);
        counts.add(Counter.TRANSIENT_MESSAGES, desk.received() - received);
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
        idler.reset();
        barrier.arrive();
        post.collect(desk);
        Tally own = tally(pause);
        while (!run.stopped()) {
            long steps = barrier.messages() + barrier.retries();
            Tally total = barrier.poll(own);
            boolean moved = post.dispatch();
            if (total != null) {
                idler.reset();
                return total;
            }
            if (post.collect(desk)) {
                own = tally(pause);
                moved = true;
            }
            if (moved || steps != barrier.messages() + barrier.retries()) {
                idler.reset();
            } else {
                idler.idle(System.nanoTime());
            }
        }
        return null;
    }

    private Tally tally(boolean pause) {
        long next = Time.NEVER;
        for (Partition partition : desk.partitions) {
            next = Math.min(next, partition.nextTime());
        }
        long bound = Time.NEVER;
        for (Outlet outlet : desk.site.outlets()) {
            bound = Math.min(bound, outlet.boundOfPendingEvents());
        }
        protocol.report(number);
        return new Tally(post.balance(), next, pause ? PAUSE : bound);
    }

    private void apply(Tally total, boolean goesOn) {
        for (Partition partition : desk.partitions) {
            partition.othersReached(total.next());
        }
        if (!goesOn) {
            return;
        }
        if (protocol.movesInSteps()) {
            protocol.flushed(number, total);
        } else if (run.settings().jumps() || !protocol.creeps() || isStuck(total.next())) {
            for (Partition partition : desk.partitions) {
                partition.raiseFloor(total.bound());
            }
        }
    }

    /** Whether the earliest event is here and its bounds have not crept since the last flush, and so never will. */
    private boolean isStuck(long earliest) {
        boolean here = false;
        long behind = 0;
        for (Partition partition : desk.partitions) {
            if (partition.nextTime() == earliest) {
                Inlet least = partition.heldUpBy();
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

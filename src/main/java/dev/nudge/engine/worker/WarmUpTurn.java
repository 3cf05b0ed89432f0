package dev.nudge.engine.worker;

import dev.nudge.engine.tuner.WarmUp;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * One worker's hold on the turn to run, during a rehearsal (see {@link WarmUp}). Nothing depends on it for correctness,
 * and a worker that has waited long runs without it.
 */
final class WarmUpTurn {
    private static final long TURN_NANOS = 2_000_000;
    private static final long LONGEST_WAIT_NANOS = 20_000_000;

    private final Semaphore turn;
    private boolean held;
    private long takenAt;

    WarmUpTurn(Semaphore turn) {
        this.turn = turn;
    }

    void take() {
        try {
            held = turn.tryAcquire(LONGEST_WAIT_NANOS, TimeUnit.NANOSECONDS);
        } catch (InterruptedException meantForModelCode) {
            held = false;
        }
        takenAt = System.nanoTime();
    }

    void drop() {
        if (held) {
            held = false;
            turn.release();
        }
    }

    /** Lets the others have a turn if this one has been long, and returns whether it did. */
    boolean share(long now) {
        if (now - takenAt < TURN_NANOS) {
            return false;
        }
        drop();
        take();
        return true;
    }
}

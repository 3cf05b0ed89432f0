package dev.nudge.engine.worker;

import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;
import dev.nudge.engine.tuner.WarmUp;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * One worker's hold on the turn to run, while workers take turns (see {@link WarmUp}). Nothing depends on it for correctness,
 * and a worker that has waited long runs without it.
 */
final class WarmUpTurn {
    private static final Threshold TURN_NANOS = new Threshold("warm-up turn", 2_000_000, 0);
    private static final Threshold LONGEST_WAIT_NANOS = new Threshold("wait for a warm-up turn", 20_000_000, 0);

    private final Semaphore turn;
    private final long turnNanos;
    private final long longestWaitNanos;
    private boolean held;
    private long takenAt;

    WarmUpTurn(Semaphore turn, Settings settings) {
        this.turnNanos = TURN_NANOS.in(settings);
        this.longestWaitNanos = LONGEST_WAIT_NANOS.in(settings);
        this.turn = turn;
    }

    void take() {
        try {
            held = turn.tryAcquire(longestWaitNanos, TimeUnit.NANOSECONDS);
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
        if (now - takenAt < turnNanos) {
            return false;
        }
        drop();
        take();
        return true;
    }
}

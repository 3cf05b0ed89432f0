package dev.nudge.engine.worker;

import dev.nudge.engine.exchange.Doorbells;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** What a worker does after a round in which nothing happened: spin, then yield, then park until its bell rings. */
final class IdleStrategy {
    /** Waking a parked thread takes tens of microseconds, so waits shorter than a few of those are spun out. */
    private static final long SPIN_NANOS = 50_000;

    private static final long YIELD_NANOS = 250_000;

    /** With more workers than cores, the one waited for may need this core. */
    private static final int CROWDED_YIELDS = 2;

    /**
     * A yield to a busy thread that is no worker loses a whole time slice, where a parked worker would be let back in at
     * once. After one that slow, the worker does without yields for a while.
     */
    private static final long SLOW_YIELD_NANOS = 500_000;

    private static final long SHUN_NANOS = 50_000_000;

    private final Doorbells doorbells;
    private final int worker;
    private final boolean crowded;
    private @Nullable WarmUpTurn turn;
    private long rounds;
    private long since;
    private long yieldsAgainAt = System.nanoTime();
    private boolean armed;

    IdleStrategy(Doorbells doorbells, int worker, boolean crowded) {
        this.doorbells = doorbells;
        this.worker = worker;
        this.crowded = crowded;
    }

    /** Makes the worker hand a baton over whenever it has nothing to do, or with null stop doing so. */
    void takeTurnsWith(@Nullable WarmUpTurn turn) {
        this.turn = turn;
    }

    /** Whether the next call of {@link #idle} parks. */
    boolean isAboutToPark() {
        return armed;
    }

    /** Something happened. */
    void reset() {
        rounds = 0;
        if (armed) {
            armed = false;
            doorbells.disarm(worker);
        }
    }

    /** Nothing happened. Between arming and parking comes one more whole round: the last look. */
    @SuppressWarnings("ThreadPriorityCheck") // Only a hint: progress rests on the doorbell.
    void idle(long now) {
        if (rounds++ == 0) {
            since = now;
        }
        if (armed) {
            park();
        } else if (turn != null || hasWaitedEnough(now)) {
            armed = true;
            doorbells.arm(worker);
        } else if (crowded || now - since > SPIN_NANOS) {
            Thread.yield();
            long after = System.nanoTime();
            if (after - now > SLOW_YIELD_NANOS) {
                yieldsAgainAt = after + SHUN_NANOS;
            }
        } else {
            Thread.onSpinWait();
        }
    }

    private boolean hasWaitedEnough(long now) {
        boolean mayYield = now - yieldsAgainAt >= 0;
        return crowded ? rounds > (mayYield ? CROWDED_YIELDS : 0) : now - since > (mayYield ? YIELD_NANOS : SPIN_NANOS);
    }

    private void park() {
        if (turn != null) {
            turn.drop();
        }
        LockSupport.park(this);
        // Model code may have left an interrupt behind, which would turn every park into a spin.
        Thread.interrupted();
        armed = false;
        doorbells.disarm(worker);
        if (turn != null) {
            turn.take();
        }
    }
}

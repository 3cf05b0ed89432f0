package dev.nudge.engine.worker;

import dev.nudge.engine.exchange.Doorbells;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** What a worker does after a round in which nothing happened: spin, then yield, then park until its doorbell rings. */
final class IdleStrategy {
    /** Waking a parked thread takes tens of microseconds, so waits shorter than a few of those are spun out. */
    private static final Threshold SPIN_NANOS = new Threshold("idle spinning", 50_000, 0);

    private static final Threshold YIELD_NANOS = new Threshold("idle yielding", 250_000, 0);

    /** With more workers than cores, the one waited for may need this core. */
    private static final Threshold OVERSUBSCRIBED_YIELDS = new Threshold("yields when oversubscribed", 2, 0);

    /**
     * A yield to a busy thread that is no worker loses a whole time slice, where a parked worker would be let back in at
     * once. After one that slow, the worker does without yields for a while.
     */
    private static final Threshold SLOW_YIELD_NANOS = new Threshold("slow yield", 500_000, 0);

    private static final Threshold NO_YIELD_NANOS = new Threshold("time without yields", 50_000_000, 0);

    private final Doorbells doorbells;
    private final int worker;
    private final boolean oversubscribed;
    private final long spinNanos;
    private final long yieldNanos;
    private final int oversubscribedYields;
    private final long slowYieldNanos;
    private final long noYieldNanos;
    private @Nullable WarmUpTurn turn;
    private long rounds;
    private long since;
    private long yieldsAgainAt = System.nanoTime();
    private boolean armed;

    IdleStrategy(Doorbells doorbells, int worker, boolean oversubscribed, Settings settings) {
        this.doorbells = doorbells;
        this.worker = worker;
        this.oversubscribed = oversubscribed;
        this.spinNanos = SPIN_NANOS.in(settings);
        this.yieldNanos = YIELD_NANOS.in(settings);
        this.oversubscribedYields = OVERSUBSCRIBED_YIELDS.intIn(settings);
        this.slowYieldNanos = SLOW_YIELD_NANOS.in(settings);
        this.noYieldNanos = NO_YIELD_NANOS.in(settings);
    }

    /** Makes the worker give up its turn whenever it has nothing to do, or with null stop doing so. */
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

    /** Nothing happened. Between arming and parking comes one more whole round: the last check. */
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
        } else if (oversubscribed || now - since > spinNanos) {
            Thread.yield();
            long after = System.nanoTime();
            if (after - now > slowYieldNanos) {
                yieldsAgainAt = after + noYieldNanos;
            }
        } else {
            Thread.onSpinWait();
        }
    }

    private boolean hasWaitedEnough(long now) {
        boolean mayYield = now - yieldsAgainAt >= 0;
        return oversubscribed
                ? rounds > (mayYield ? oversubscribedYields : 0)
                : now - since > (mayYield ? yieldNanos : spinNanos);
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

package dev.nudge.engine.worker;

import dev.nudge.engine.exchange.shared.Doorbells;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;
import dev.nudge.engine.worker.machine.Machine;

/** What a worker does after a round in which nothing happened: spin, then yield, then park until its doorbell rings. */
final class IdleStrategy {
    /** Waking a parked thread takes tens of microseconds, so waits shorter than a few of those are spun out. */
    private static final Threshold SPIN_NANOS = new Threshold("idle spinning", 50_000, 0);

    private static final Threshold YIELD_NANOS = new Threshold("idle yielding", 250_000, 0);

    /** With more workers than cores, the one waited for may need this core. */
    private static final Threshold OVERSUBSCRIBED_YIELDS = new Threshold("yields when oversubscribed", 6, 0);

    /**
     * A yield to a busy thread that is no worker loses a whole time slice, where a parked worker would be let back in at
     * once. After one that slow for each worker on its core, the worker does without yields for a while.
     */
    private static final Threshold SLOW_YIELD_NANOS = new Threshold("slow yield", 500_000, 0);

    private static final Threshold NO_YIELD_NANOS = new Threshold("time without yields", 50_000_000, 0);

    private final Machine machine;
    private final Doorbells doorbells;
    private final int worker;
    private final boolean oversubscribed;
    private final long spinNanos;
    private final long yieldNanos;
    private final int oversubscribedYields;
    private final long slowYieldNanos;
    private final long noYieldNanos;
    private long rounds;
    private long since;
    private long yieldsAgainAt;
    private boolean armed;

    IdleStrategy(Machine machine, Doorbells doorbells, int worker, int workers, Settings settings) {
        this.machine = machine;
        this.yieldsAgainAt = machine.nanoTime();
        this.doorbells = doorbells;
        this.worker = worker;
        this.oversubscribed = workers > machine.cores();
        this.spinNanos = SPIN_NANOS.in(settings);
        this.yieldNanos = YIELD_NANOS.in(settings);
        this.oversubscribedYields = OVERSUBSCRIBED_YIELDS.intIn(settings);
        this.slowYieldNanos = SLOW_YIELD_NANOS.in(settings) * Math.ceilDiv(workers, machine.cores());
        this.noYieldNanos = NO_YIELD_NANOS.in(settings);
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

    /** Nothing happened, in a wait that the doorbell will end. */
    void idle() {
        idle(machine.nanoTime(), Long.MAX_VALUE);
    }

    /** Nothing happened. Between arming and parking comes one more whole round: the last check. */
    void idle(long now, long longestPark) {
        if (rounds++ == 0) {
            since = now;
        }
        if (armed) {
            machine.park(worker, longestPark);
            armed = false;
            doorbells.disarm(worker);
        } else if (hasWaitedEnough(now)) {
            armed = true;
            doorbells.arm(worker);
        } else if (oversubscribed || now - since > spinNanos) {
            machine.yieldCore();
            long after = machine.nanoTime();
            if (after - now > slowYieldNanos) {
                yieldsAgainAt = after + noYieldNanos;
            }
        } else {
            machine.spin();
        }
    }

    private boolean hasWaitedEnough(long now) {
        boolean mayYield = now - yieldsAgainAt >= 0;
        return oversubscribed
                ? rounds > (mayYield ? oversubscribedYields : 0)
                : now - since > (mayYield ? yieldNanos : spinNanos);
    }
}

package dev.nudge.engine.exchange;

import dev.nudge.engine.exchange.shared.Doorbells;
import dev.nudge.engine.exchange.shared.Memory;
import org.agrona.concurrent.AtomicBuffer;

/**
 * How workers agree that it is time for a flush. Any of them may call one, and one must when all have stalled. A needless flush
 * costs only time, so the count need not be exact: it must only never miss that all have stalled.
 */
public final class FlushCall {
    private static final int CALLED = 0;
    private static final int STALLED = Memory.LINE;

    private final AtomicBuffer buffer;
    private final Doorbells doorbells;
    private final int workers;

    public FlushCall(Memory memory, Doorbells doorbells, int workers) {
        this.buffer = memory.allocate(2 * Memory.LINE);
        this.doorbells = doorbells;
        this.workers = workers;
    }

    /** Calls the flush of a number, which cannot end, and so no later one be called, before the caller has joined it. */
    public void call(long flush) {
        if (isCalled(flush)) {
            return;
        }
        // Pairs with the acquire in isCalled. The doorbells' fences see to it that no sleeper misses it.
        buffer.putLongRelease(CALLED, flush);
        doorbells.ringAll();
    }

    public boolean isCalled(long flush) {
        return buffer.getLongAcquire(CALLED) >= flush;
    }

    /** Counts the caller as stalled, and returns whether all now are. The additions are atomic, so one is the last. */
    public boolean stall() {
        return buffer.getAndAddLong(STALLED, 1) + 1 == workers;
    }

    public boolean allStalled() {
        return buffer.getLongVolatile(STALLED) == workers;
    }

    /**
     * Whether a stalled worker has been woken, and so may have work. A flush may be put off for that, provided that every
     * worker asks again between arming its doorbell and parking: the last to arm then finds nobody woken. A worker that creeps, and so never
     * arms, must ask too.
     */
    public boolean anyWaking() {
        return doorbells.anyRung();
    }

    /** Undoes {@link #stall}, when the caller has found work or is joining a flush. */
    public void unstall() {
        buffer.getAndAddLong(STALLED, -1);
    }
}

package dev.nudge.engine.exchange.shared;

import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.agrona.concurrent.AtomicBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Sleep and wake.
 *
 * <pre>
 *   sleeper:  arm;      check everything once more;  park if there is nothing new
 *   waker:    publish;  ring
 * </pre>
 *
 * Each side stores and then loads what the other stores, with a full fence between. So at least one sees the other's
 * store: either the last check finds what was published, or the ring finds the sleeper. Release and acquire would not be enough,
 * since they let a load pass an earlier store.
 */
public final class Doorbells {
    private static final long AWAKE = 0;
    private static final long ARMED = 1;

    /** Unparked, but yet to run. */
    private static final long RUNG = 2;

    private final AtomicBuffer flags;
    private final AtomicReferenceArray<@Nullable Thread> threads;
    private final Consumer<@Nullable Thread> unpark;

    public Doorbells(Memory memory, int workers) {
        this(memory, workers, LockSupport::unpark);
    }

    /** Doorbells that wake a thread, or do nothing with null, in a way of the caller's. */
    public Doorbells(Memory memory, int workers, Consumer<@Nullable Thread> unpark) {
        this.unpark = unpark;
        flags = memory.allocate(workers * Memory.LINE);
        threads = new AtomicReferenceArray<>(workers);
    }

    /** Makes the calling thread the one that a worker's doorbell wakes. */
    public void register(int worker) {
        // Volatile, against the volatile read in unparkAll: a stop is either seen by the worker or wakes it.
        threads.set(worker, Thread.currentThread());
    }

    /** Announces that the caller will park unless its next check finds something. */
    public void arm(int worker) {
        // Release, for the acquire in ring: a waker that sees the flag sees the thread.
        flags.putLongRelease(worker * Memory.LINE, ARMED);
        // Pairs with the fence in ring.
        VarHandle.fullFence();
    }

    /** Spares the wakers a system call. A ring that still sees the flag only costs the next park a spurious return. */
    public void disarm(int worker) {
        flags.putLongRelease(worker * Memory.LINE, AWAKE);
    }

    /** Wakes a worker if it is armed, and returns whether it was. Call this after publishing what it should see. */
    public boolean ring(int worker) {
        // Pairs with the fence in arm.
        VarHandle.fullFence();
        return wake(worker);
    }

    /** As {@link #ring}, for the first so many workers in a list but one. One fence serves them all. */
    public void ringEach(int[] workers, int count, int except) {
        VarHandle.fullFence();
        for (int i = 0; i < count; i++) {
            if (workers[i] != except) {
                wake(workers[i]);
            }
        }
    }

    public void ringAll() {
        VarHandle.fullFence();
        for (int worker = 0; worker < threads.length(); worker++) {
            wake(worker);
        }
    }

    /** Whether some worker has been woken and has yet to look at why. */
    public boolean anyRung() {
        for (int worker = 0; worker < threads.length(); worker++) {
            if (flags.getLongAcquire(worker * Memory.LINE) == RUNG) {
                return true;
            }
        }
        return false;
    }

    /** Wakes every worker without touching shared buffers, so it is safe after they have been freed. */
    public void unparkAll() {
        for (int worker = 0; worker < threads.length(); worker++) {
            unpark.accept(threads.get(worker));
        }
    }

    private boolean wake(int worker) {
        int flag = worker * Memory.LINE;
        if (flags.getLongAcquire(flag) != ARMED) {
            return false;
        }
        // Of several wakers, one pays for the unpark. Its permit outlasts a park that has yet to begin.
        if (flags.compareAndSetLong(flag, ARMED, RUNG)) {
            unpark.accept(threads.get(worker));
        }
        return true;
    }
}

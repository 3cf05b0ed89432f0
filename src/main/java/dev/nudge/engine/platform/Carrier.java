package dev.nudge.engine.platform;

import java.util.Queue;
import java.util.concurrent.locks.LockSupport;
import org.jctools.queues.varhandle.MpscUnboundedVarHandleArrayQueue;
import org.jspecify.annotations.Nullable;

/** A platform thread that runs {@link Coroutine}s, one at a time. */
public final class Carrier {
    /** The thread of the last {@link HandOffCoroutine} to have had a turn here. */
    @Nullable
    Thread lastToRun;

    private final Thread thread = Thread.currentThread();

    /** Where the JDK's timers, monitors and pollers hand back a coroutine that blocked outside the simulation. */
    private final Queue<Runnable> inbox = new MpscUnboundedVarHandleArrayQueue<>(16);

    private volatile @Nullable Thread awaited;

    /** Makes the calling thread a carrier. */
    public Carrier() {}

    /** Interrupts the coroutine that the carrier is waiting for, or else the carrier and whatever it is running. */
    public void interrupt() {
        running().interrupt();
    }

    /** The thread whose progress it depends on: the coroutine that it is waiting for, or else itself. */
    public Thread running() {
        Thread blocked = awaited;
        return blocked == null ? thread : blocked;
    }

    boolean isCurrent() {
        return thread == Thread.currentThread();
    }

    void submit(Runnable task) {
        inbox.add(task);
        wake();
    }

    void wake() {
        LockSupport.unpark(thread);
    }

    /** Waits for the next task, which a blocked coroutine's thread will cause to be submitted. */
    Runnable take(Thread blocked) {
        Runnable task;
        while ((task = inbox.poll()) == null) {
            await(blocked, Long.MAX_VALUE);
        }
        return task;
    }

    /** Parks once. An interrupt meant for model code is passed on to it. */
    void await(Thread blocked, long nanos) {
        awaited = blocked;
        LockSupport.parkNanos(this, nanos);
        awaited = null;
        if (Thread.interrupted()) {
            blocked.interrupt();
        }
    }
}

package dev.nudge.engine.platform;

import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/**
 * A coroutine that is its own thread's scheduler, and so is mounted on whichever carrier resumes it.
 *
 * <p>It suspends by yielding and not by parking. That needs no permit, so the model's own locks and interrupts cannot
 * confuse it, and a pinned thread's yield returns where its park would hang the carrier.
 */
final class CarriedCoroutine implements Coroutine, Executor {
    private final Thread thread;

    /** The JDK's task that mounts the thread: always the same object, first seen when the thread starts. */
    private @Nullable Runnable mount;

    /** Other threads read this only in a wake-up that follows the coroutine's unmounting, and so the write. */
    private @Nullable Carrier carrier;

    private boolean suspended;

    CarriedCoroutine(Runnable body, Thread.UncaughtExceptionHandler uncaught) {
        thread = JvmAccess.virtualThreadsOn(this)
                .uncaughtExceptionHandler(uncaught)
                .unstarted(body);
    }

    @Override
    public void resume(Carrier resumer) {
        if (carrier != resumer) {
            carrier = resumer;
        }
        suspended = false;
        if (mount == null) {
            thread.start();
        }
        Runnable task = Objects.requireNonNull(mount);
        task.run();
        while (!suspended && thread.isAlive()) {
            // A thread dump can resubmit a suspended coroutine. Such a task is stale, and running our own twice is
            // safe.
            if (resumer.take(thread) == task) {
                task.run();
            }
        }
    }

    @Override
    @SuppressWarnings("ThreadPriorityCheck") // With our own scheduler, a yield is exact.
    public boolean suspend() {
        suspended = true;
        Thread.yield();
        boolean resumed = !suspended;
        suspended = false;
        return resumed;
    }

    @Override
    public boolean isCurrent() {
        return thread == Thread.currentThread();
    }

    @Override
    public StackTraceElement[] stack() {
        return thread.getStackTrace();
    }

    @Override
    public boolean isAlive() {
        return thread.isAlive();
    }

    @Override
    public void execute(Runnable task) {
        Carrier current = Objects.requireNonNull(carrier);
        if (mount == null) {
            mount = task;
        } else if (task != mount) {
            Offspring.POOL.execute(task);
        } else if (!(suspended && current.isCurrent())) {
            current.submit(task);
        }
    }

    /** Virtual threads started by model code inherit this scheduler, and may outlive the run. */
    private static final class Offspring {
        static final Executor POOL = Executors.newCachedThreadPool(
                Thread.ofPlatform().daemon().name("nudge-offspring-", 0).factory());
    }
}

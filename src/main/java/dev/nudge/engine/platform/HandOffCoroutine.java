package dev.nudge.engine.platform;

import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A coroutine on the JDK's own scheduler, for a JVM without the module flags. It is slower, and needs no privilege.
 *
 * <p>A thread that parks with no heap for its stack keeps its place on that scheduler, and the JDK says nothing. When the
 * last place goes that way, the next coroutine cannot run. So in a long turn the coroutine before is asked to step aside.
 */
final class HandOffCoroutine implements Coroutine {
    private static final long LONG_TURN_NANOS = 100_000_000;

    /** The JDK loads this on its way to retry a wake-up that found no heap. If that fails too, the wake-up is lost. */
    @SuppressWarnings("unused")
    private static final Class<?> LOADED_IN_TIME = RejectedExecutionException.class;

    private final Thread thread;
    private @Nullable Carrier carrier;
    private boolean started;

    /** The thread lives on for a moment after its last hand-back, and must not be resumed. */
    private boolean ended;

    /** Each side writes this last in its turn and reads it first in the next, which orders all else between them. */
    private volatile boolean coroutinesTurn;

    HandOffCoroutine(Runnable body, Thread.UncaughtExceptionHandler uncaught) {
        thread = Thread.ofVirtual().uncaughtExceptionHandler(uncaught).unstarted(() -> {
            try {
                body.run();
            } finally {
                ended = true;
                handBack();
            }
        });
    }

    @Override
    public void resume(Carrier resumer) {
        carrier = resumer;
        coroutinesTurn = true;
        if (started) {
            LockSupport.unpark(thread);
        } else {
            started = true;
            thread.start();
        }
        awaitHandBack(resumer);
        resumer.lastToRun = thread;
    }

    @Override
    public boolean suspend() {
        handBack();
        boolean interrupted = false;
        for (boolean woken = false; !coroutinesTurn; woken = true) {
            if (woken) {
                stepAside();
            }
            LockSupport.park(this);
            interrupted |= Thread.interrupted();
        }
        if (interrupted) {
            thread.interrupt();
        }
        return true;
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
        return !ended && thread.isAlive();
    }

    private void awaitHandBack(Carrier resumer) {
        long since = System.nanoTime();
        while (coroutinesTurn) {
            if (System.nanoTime() - since >= LONG_TURN_NANOS) {
                LockSupport.unpark(resumer.lastToRun == thread ? null : resumer.lastToRun);
                since = System.nanoTime();
            }
            resumer.await(thread, LONG_TURN_NANOS);
        }
    }

    @SuppressWarnings("ThreadPriorityCheck") // Unlike a park, a yield throws if there is no room for the stack.
    private void stepAside() {
        try {
            Thread.yield();
        } catch (OutOfMemoryError full) {
            thread.getUncaughtExceptionHandler().uncaughtException(thread, full);
        }
    }

    private void handBack() {
        Carrier waiting = carrier;
        coroutinesTurn = false;
        if (waiting != null) {
            waiting.wake();
        }
    }
}

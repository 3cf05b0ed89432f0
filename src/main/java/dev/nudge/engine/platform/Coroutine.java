package dev.nudge.engine.platform;

/** A virtual thread that takes turns with a {@link Carrier}: exactly one of the two runs at any time. */
public sealed interface Coroutine permits CarriedCoroutine, HandOffCoroutine {
    /** A coroutine that has yet to start. The handler hears of a lack of memory that the body was not given to catch. */
    static Coroutine of(Runnable body, Thread.UncaughtExceptionHandler uncaught) {
        return JvmAccess.hasOwnCarriers() ? new CarriedCoroutine(body, uncaught) : new HandOffCoroutine(body, uncaught);
    }

    /** Called by the carrier: runs the coroutine until it suspends or ends, waiting out any sleep, lock or I/O. */
    void resume(Carrier carrier);

    /** Called by the coroutine: waits to be resumed. Returns false at once if it is pinned and cannot. */
    boolean suspend();

    /** Whether the caller is the coroutine. */
    boolean isCurrent();

    /** Where it is suspended. */
    StackTraceElement[] stack();

    /** Whether its thread has started and not ended. On a full heap, the first {@link #resume} may fail to start it. */
    boolean isAlive();
}

package dev.nudge.platform;

/** A virtual thread that takes turns with a {@link Carrier}: exactly one of the two runs at any time. */
public sealed interface Strand permits CarriedStrand, BatonStrand {
    /** A strand that has yet to start. The handler hears of a lack of memory that the body was not given to catch. */
    static Strand of(Runnable body, Thread.UncaughtExceptionHandler mishaps) {
        return JvmAccess.hasOwnCarriers() ? new CarriedStrand(body, mishaps) : new BatonStrand(body, mishaps);
    }

    /** Called by the carrier: runs the strand until it suspends or ends, waiting out any sleep, lock or I/O. */
    void resume(Carrier carrier);

    /** Called by the strand: waits to be resumed. Returns false at once if it is pinned and cannot. */
    boolean suspend();

    /** Whether the caller is the strand. */
    boolean isCurrent();

    /** Whether its thread has started and not ended. On a full heap, the first {@link #resume} may fail to start it. */
    boolean isAlive();
}

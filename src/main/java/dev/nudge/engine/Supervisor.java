package dev.nudge.engine;

import dev.nudge.engine.platform.HeapReserve;
import dev.nudge.engine.platform.HeapWatchdog;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.failure.StallWatch;
import dev.nudge.engine.run.failure.StopSignal;
import java.time.Duration;
import java.util.concurrent.CancellationException;

/**
 * What the calling thread does during a run. The work goes to a thread of its own, which may carry
 * virtual threads, so the caller stays free to report progress, take an interrupt and outlive model code that is stuck.
 */
final class Supervisor {
    private static final Duration POLL = Duration.ofMillis(100);

    /** The polls after which a stopped run is left to clean up by itself. */
    private static final int GRACE_POLLS = 7;

    /** A full heap is slow to work in, and of no use to the caller until the run has let go of it. */
    private static final int GRACE_POLLS_WITHOUT_MEMORY = 600;

    private Supervisor() {}

    /** Does the work, cleans up, and throws whatever stopped the run. */
    static void supervise(Run run, Runnable work, Runnable cleanUp) {
        if (Thread.currentThread().isInterrupted()) {
            throw interruption();
        }
        StopSignal stopSignal = run.stopSignal();
        // Made in advance, since it is needed when the heap is full.
        OutOfMemoryError thrashing = thrashing();
        StallWatch stalls = new StallWatch(stopSignal, () -> run.progress().time());
        Thread firstWorker = Thread.ofPlatform().daemon().name("nudge-worker-0").start(() -> {
            stopSignal.attempt(work);
            stopSignal.attempt(cleanUp);
        });
        if (await(run, firstWorker, thrashing, stalls)) {
            Thread.currentThread().interrupt();
        }
        Throwable failure = stopSignal.failure();
        if (failure instanceof OutOfMemoryError full) {
            throw stopSignal
                    .heapExhaustion()
                    .explain(full, run.modelSpec().directory(), run.progress().time());
        }
        if (failure != null) {
            throw failure instanceof RuntimeException explained
                    ? explained
                    : new IllegalStateException("the engine failed", failure);
        }
    }

    /** Returns whether the caller was interrupted. The heap may be full, so all that allocates is inside the try. */
    private static boolean await(Run run, Thread firstWorker, OutOfMemoryError thrashing, StallWatch stalls) {
        StopSignal stopSignal = run.stopSignal();
        boolean interrupted = false;
        int pollsSinceStop = 0;
        while (pollsSinceStop < (stopSignal.lacksMemory() && !interrupted ? GRACE_POLLS_WITHOUT_MEMORY : GRACE_POLLS)) {
            try {
                if (interrupted && !run.stopped()) {
                    stopSignal.stop(interruption());
                }
                if (firstWorker.join(POLL)) {
                    break;
                }
                if (run.stopped()) {
                    pollsSinceStop++;
                    stopSignal.interruptModelCode();
                } else if (HeapWatchdog.isThrashing()) {
                    stopSignal.stop(thrashing);
                } else {
                    HeapReserve.grow();
                    run.settings().progress().accept(run.progress());
                    stalls.poll();
                }
            } catch (InterruptedException interrupt) {
                interrupted = true;
            } catch (RuntimeException | Error thrown) {
                stopSignal.stop(thrown);
            }
        }
        return interrupted;
    }

    private static OutOfMemoryError thrashing() {
        OutOfMemoryError error = new OutOfMemoryError("the JVM does little but collect garbage");
        error.setStackTrace(new StackTraceElement[0]);
        return error;
    }

    private static CancellationException interruption() {
        return new CancellationException("the run was interrupted");
    }
}

package dev.nudge.engine;

import dev.nudge.engine.platform.HeapReserve;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.failure.StopSignal;
import java.time.Duration;
import java.util.concurrent.CancellationException;

/**
 * What the calling thread does during a run. The work goes to a thread of its own, which may be pinned and carry
 * virtual threads, so the caller stays free to report progress, take an interrupt and outlive model code that is stuck.
 */
final class Supervisor {
    private static final Duration GLANCE = Duration.ofMillis(100);

    /** The glances after which a stopped run is left to clean up by itself. */
    private static final int PATIENCE = 7;

    /** A full heap is slow to work in, and of no use to the caller until the run has let go of it. */
    private static final int PATIENCE_WITHOUT_MEMORY = 600;

    private Supervisor() {}

    /** Does the work, tidies up, and throws whatever stopped the run. */
    static void oversee(Run run, Runnable work, Runnable tidy) {
        if (Thread.currentThread().isInterrupted()) {
            throw interruption();
        }
        StopSignal stopSignal = run.stopSignal();
        Thread conductor = Thread.ofPlatform().daemon().name("nudge-worker-0").start(() -> {
            stopSignal.attempt(work);
            stopSignal.attempt(tidy);
        });
        if (await(run, conductor)) {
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
    private static boolean await(Run run, Thread conductor) {
        StopSignal stopSignal = run.stopSignal();
        boolean interrupted = false;
        int glancesSinceStop = 0;
        while (glancesSinceStop < (stopSignal.lacksMemory() && !interrupted ? PATIENCE_WITHOUT_MEMORY : PATIENCE)) {
            try {
                if (interrupted && !run.stopped()) {
                    stopSignal.stop(interruption());
                }
                if (conductor.join(GLANCE)) {
                    break;
                }
                if (run.stopped()) {
                    glancesSinceStop++;
                    stopSignal.interruptModelCode();
                } else {
                    HeapReserve.grow();
                    run.settings().progress().accept(run.progress());
                }
            } catch (InterruptedException interrupt) {
                interrupted = true;
            } catch (RuntimeException | Error thrown) {
                stopSignal.stop(thrown);
            }
        }
        return interrupted;
    }

    private static CancellationException interruption() {
        return new CancellationException("the run was interrupted");
    }
}

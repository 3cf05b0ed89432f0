package dev.nudge.engine;

import dev.nudge.platform.Reserve;
import dev.nudge.run.Brake;
import dev.nudge.run.Run;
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
        Brake brake = run.brake();
        Thread conductor = Thread.ofPlatform().daemon().name("nudge-worker-0").start(() -> {
            brake.attempt(work);
            brake.attempt(tidy);
        });
        if (await(run, conductor)) {
            Thread.currentThread().interrupt();
        }
        Throwable failure = brake.failure();
        if (failure instanceof OutOfMemoryError full) {
            throw brake.shortage().explain(full, run);
        }
        if (failure != null) {
            throw failure instanceof RuntimeException explained
                    ? explained
                    : new IllegalStateException("the engine failed", failure);
        }
    }

    /** Returns whether the caller was interrupted. The heap may be full, so all that allocates is inside the try. */
    private static boolean await(Run run, Thread conductor) {
        Brake brake = run.brake();
        boolean interrupted = false;
        int glancesSinceStop = 0;
        while (glancesSinceStop < (brake.lacksMemory() && !interrupted ? PATIENCE_WITHOUT_MEMORY : PATIENCE)) {
            try {
                if (interrupted && !run.stopped()) {
                    brake.stop(interruption());
                }
                if (conductor.join(GLANCE)) {
                    break;
                }
                if (run.stopped()) {
                    glancesSinceStop++;
                    brake.interruptModelCode();
                } else {
                    Reserve.grow();
                    run.settings().progress().accept(run.progress());
                }
            } catch (InterruptedException interrupt) {
                interrupted = true;
            } catch (RuntimeException | Error thrown) {
                brake.stop(thrown);
            }
        }
        return interrupted;
    }

    private static CancellationException interruption() {
        return new CancellationException("the run was interrupted");
    }
}

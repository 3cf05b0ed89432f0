package dev.nudge.engine;

import dev.nudge.ModelException;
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

    private Supervisor() {}

    /** Does the work, and throws whatever stopped the run. */
    static void oversee(Run run, Runnable work) {
        if (Thread.currentThread().isInterrupted()) {
            throw interruption();
        }
        Thread conductor = Thread.ofPlatform().daemon().name("nudge-worker-0").start(() -> {
            try {
                work.run();
            } catch (Throwable thrown) {
                run.stop(thrown);
            }
        });
        if (await(run, conductor)) {
            Thread.currentThread().interrupt();
        }
        switch (run.failure()) {
            case null -> {}
            case RuntimeException failure -> throw failure;
            case OutOfMemoryError full ->
                throw new ModelException("out of memory; the JVM needs a larger heap (-Xmx)", null, 0, full);
            case Throwable fault -> throw new IllegalStateException("the engine failed", fault);
        }
    }

    /** Returns whether the caller was interrupted. */
    private static boolean await(Run run, Thread conductor) {
        boolean interrupted = false;
        for (int glancesSinceStop = 0; glancesSinceStop < PATIENCE; ) {
            try {
                if (conductor.join(GLANCE)) {
                    break;
                }
                if (!run.stopped()) {
                    run.settings().progress().accept(run.progress());
                } else if (!(run.failure() instanceof OutOfMemoryError)) {
                    // A lack of memory is still being explained, which takes as long as the backlog is large.
                    run.interruptModelCode();
                    glancesSinceStop++;
                }
            } catch (InterruptedException interrupt) {
                interrupted = true;
                run.stop(interruption());
            } catch (RuntimeException | OutOfMemoryError thrown) {
                run.stop(thrown);
            }
        }
        return interrupted;
    }

    private static CancellationException interruption() {
        return new CancellationException("the run was interrupted");
    }
}

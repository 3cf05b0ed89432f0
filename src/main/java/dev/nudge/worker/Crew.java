package dev.nudge.worker;

import dev.nudge.platform.Affinity;
import dev.nudge.run.Run;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;

/** The threads of a run. The caller is worker 0; the others last for one job, which orders it against the next. */
final class Crew implements AutoCloseable {
    /** Linking a native call costs more than pinning could save a shorter run. */
    private static final long PIN_AFTER_NANOS = 400_000_000;

    private final Run run;
    private final long born = System.nanoTime();
    private Affinity affinity = Affinity.NONE;
    private int pinnedFor = 1;

    Crew(Run run) {
        this.run = run;
    }

    /** Whether workers could be pinned but are not yet, so that a long leg should be cut short for it. */
    boolean awaitsPinning(int size) {
        return size > 1 && pinnedFor != size;
    }

    /** Runs a job on each of some workers, and waits for all. A job that throws stops the run. */
    void run(int size, IntConsumer job) {
        if (size != pinnedFor && (size == 1 || System.nanoTime() - born > PIN_AFTER_NANOS)) {
            affinity.close();
            affinity = size == 1 ? Affinity.NONE : Affinity.claim(size);
            pinnedFor = size;
        }
        List<Thread> others = new ArrayList<>(size);
        try {
            // A new thread inherits its parent's core, on which it could wait long for a turn to leave.
            affinity.unpin();
            for (int id = 1; id < size; id++) {
                int worker = id;
                others.add(Thread.ofPlatform()
                        .daemon()
                        .name("nudge-worker-" + id)
                        .start(() -> perform(job, worker)));
            }
        } catch (OutOfMemoryError noThread) {
            run.stop(noThread);
        }
        perform(job, 0);
        others.forEach(Crew::join);
        Thread.interrupted();
    }

    @Override
    public void close() {
        affinity.close();
    }

    private void perform(IntConsumer job, int worker) {
        try {
            affinity.pin(worker);
            job.accept(worker);
        } catch (Throwable thrown) {
            run.stop(thrown);
        }
    }

    /** An interrupt here was meant for model code. Giving up would free memory that the thread still uses. */
    private static void join(Thread thread) {
        while (thread.isAlive()) {
            try {
                thread.join();
            } catch (InterruptedException meantForModelCode) {
                // Keep waiting.
            }
        }
    }
}

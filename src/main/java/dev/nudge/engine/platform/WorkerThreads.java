package dev.nudge.engine.platform;

import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;

/**
 * Starts the platform threads of the workers that join a run's first.
 *
 * <p>HotSpot keeps which virtual thread a carrier is running in a table with 32 bytes to a thread, in order of starting.
 * Two carriers started one after the other share a cache line there, and write it at every context switch, which has
 * cost them a third of their speed. So idle threads are started in between, as padding.
 */
public final class WorkerThreads {
    private static final int PADDING = 3;
    private static final long PADDING_STACK = 1 << 17;

    private WorkerThreads() {}

    /** Starts a worker's thread, {@code padded} if it will switch between processes while other cores do. */
    public static Thread start(int worker, boolean padded, Runnable work) {
        Thread.Builder builder = Thread.ofPlatform().daemon().name("nudge-worker-" + worker);
        return padded ? startPadded(builder, work) : builder.start(work);
    }

    /** Waits for a thread that is about to end. An interrupt can only have been meant for model code. */
    @SuppressWarnings("ThreadJoinLoop") // The loop drops the interrupt on purpose.
    public static void join(Thread thread) {
        while (thread.isAlive()) {
            try {
                thread.join();
            } catch (InterruptedException meantForModelCode) {
                // Wait on.
            }
        }
    }

    private static Thread startPadded(Thread.Builder builder, Runnable work) {
        Semaphore over = new Semaphore(0);
        Thread.Builder idle = Thread.ofPlatform().daemon().name("nudge-padding").stackSize(PADDING_STACK);
        try {
            List<Thread> padding = Stream.generate(() -> idle.start(over::acquireUninterruptibly))
                    .limit(PADDING)
                    .toList();
            return builder.start(() -> {
                try {
                    work.run();
                } finally {
                    over.release(PADDING);
                    padding.forEach(WorkerThreads::join);
                }
            });
        } catch (OutOfMemoryError noMoreThreads) {
            over.release(PADDING);
            throw noMoreThreads;
        }
    }
}

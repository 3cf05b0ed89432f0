package dev.nudge.engine.platform;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.locks.LockSupport;

/**
 * Notices thrashing: a heap so full that the JVM does little but collect it. The JVM throws no error for as long as each
 * collection frees a few bytes, which can be for ever.
 *
 * <p>Runs first get the chance to stop and say why, through {@link #isThrashing}. If the thrashing goes on, the process is
 * ended, so only a program that owns its JVM should start the watchdog. Once it is watching, it allocates nothing.
 */
public final class HeapWatchdog {
    private static final long POLL_NANOS = 100_000_000;
    private static final long AMPLE_BYTES = 1L << 30;

    /** The parallel collector cannot fill its survivor spaces, so a full heap may show well under 100%. */
    private static final double FULL = 0.75;

    private static final double COLLECTING_SHARE = 0.95;

    /** Thrashing lasts at least this long, and this many collections. The process ends at twice both. */
    private static final long LEAST_MILLIS = 2000;

    private static final long LEAST_COLLECTIONS = 6;

    private static volatile boolean thrashing;

    private final Runtime runtime = Runtime.getRuntime();
    private final ExitSignals signals = new ExitSignals();

    /** The time of a concurrent collector's cycles is not time in which the program stands still. */
    private final GarbageCollectorMXBean[] collectors = ManagementFactory.getGarbageCollectorMXBeans().stream()
            .filter(collector -> !collector.getName().endsWith("Cycles"))
            .toArray(GarbageCollectorMXBean[]::new);

    private HeapWatchdog() {}

    /** Starts watching. {@code giveUp} should end the process, and need no memory to. */
    public static void start(Runnable giveUp) {
        Thread.ofPlatform().daemon().name("nudge-heap-watchdog").start(() -> {
            Runtime runtime = Runtime.getRuntime();
            // Loading the management classes takes time from a short run, so it waits until the heap might fill.
            while (runtime.maxMemory() - used(runtime) > Math.max(AMPLE_BYTES, runtime.maxMemory() / 2)) {
                LockSupport.parkNanos(POLL_NANOS);
            }
            try {
                new HeapWatchdog().awaitLastingThrashing();
            } catch (OutOfMemoryError | LinkageError alreadyFull) {
                // The JVM is throwing errors, so the program will get one too.
                return;
            }
            giveUp.run();
        });
    }

    /** Always false if no watchdog was started. */
    public static boolean isThrashing() {
        return thrashing;
    }

    private void awaitLastingThrashing() {
        long since = System.nanoTime();
        long millisBefore = collectionMillis();
        long collectionsBefore = collections();
        for (long severity = 0; severity < 2; ) {
            LockSupport.parkNanos(POLL_NANOS);
            boolean full = used(runtime) > FULL * runtime.maxMemory();
            long now = System.nanoTime();
            long millis = (now - since) / 1_000_000;
            if (full && collectionMillis() - millisBefore >= COLLECTING_SHARE * millis) {
                signals.leaveToSystem();
                severity = Math.min(millis / LEAST_MILLIS, (collections() - collectionsBefore) / LEAST_COLLECTIONS);
            } else {
                severity = 0;
                since = now;
                millisBefore = collectionMillis();
                collectionsBefore = collections();
            }
            if (!full) {
                signals.restore();
            }
            thrashing = severity > 0;
        }
    }

    private long collectionMillis() {
        long sum = 0;
        for (GarbageCollectorMXBean collector : collectors) {
            sum += collector.getCollectionTime();
        }
        return sum;
    }

    private long collections() {
        long sum = 0;
        for (GarbageCollectorMXBean collector : collectors) {
            sum += collector.getCollectionCount();
        }
        return sum;
    }

    private static long used(Runtime runtime) {
        return runtime.totalMemory() - runtime.freeMemory();
    }
}

package dev.nudge.engine.tuner;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A guess at how far the JIT compiler has got with the engine and the model.
 *
 * <p>Code that is not yet optimised updates shared profile counters, so two workers run it slower than one, and take the
 * compiler's core as well. So the first workers in a JVM rehearse: they take turns, for as long as the process uses much
 * more than the one core that this needs. For a while after that, a measurement still says more about the compiler than
 * about the model.
 */
public final class WarmUp {
    private static final long WARM_ALONE_NANOS = 250_000_000;
    private static final long WARM_TOGETHER_NANOS = 400_000_000;
    private static final long LONGEST_REHEARSAL_NANOS = 1_500_000_000;

    /** The system counts processor time in steps of 10 ms. */
    private static final long GLANCE_NANOS = 55_000_000;

    private static final double COMPILING_CORES = 1.45;

    /** Workers that need each other every few events would spend a rehearsal handing over the turn. */
    private static final double LEAST_WORK = 0.25;

    private static final AtomicLong ALONE = new AtomicLong();
    private static final AtomicLong REHEARSED = new AtomicLong();
    private static final AtomicLong TOGETHER = new AtomicLong();

    private record Glance(long at, long processorNanos) {}

    /** Shared, so that many short runs end the rehearsal as one long one would. */
    private static volatile @Nullable Glance last;

    public boolean needsTurns() {
        return REHEARSED.get() < LONGEST_REHEARSAL_NANOS;
    }

    /** Notes an epoch, and returns whether the code for that many workers was warm when it began. */
    public boolean note(Epoch epoch) {
        if (epoch.workers() == 1) {
            return ALONE.getAndAdd(epoch.nanos()) + REHEARSED.get() >= WARM_ALONE_NANOS;
        }
        if (!needsTurns()) {
            return TOGETHER.getAndAdd(epoch.nanos()) >= WARM_TOGETHER_NANOS;
        }
        // The first epoch of all may go on little but linking.
        boolean first = REHEARSED.getAndAdd(epoch.nanos()) == 0;
        if ((!first && epoch.efficiency() * epoch.workers() < LEAST_WORK) || hasCompilerPaused()) {
            REHEARSED.set(LONGEST_REHEARSAL_NANOS);
        }
        return false;
    }

    private static boolean hasCompilerPaused() {
        Glance then = last;
        long now = System.nanoTime();
        if (then != null && now - then.at() < GLANCE_NANOS) {
            return false;
        }
        long used = ProcessHandle.current()
                .info()
                .totalCpuDuration()
                .orElse(Duration.ZERO)
                .toNanos();
        last = new Glance(now, used);
        return then != null && used - then.processorNanos() < COMPILING_CORES * (now - then.at());
    }
}

package dev.nudge.engine.tuner;

import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * An estimate of how far the JIT compiler has got with the engine and the model.
 *
 * <p>Code that is not yet optimised updates shared profile counters, so two workers run it slower than one, and take the
 * compiler's core as well. So the first workers in a JVM take turns, for as long as the process uses much more than the
 * one core that this needs. For a while after that, a measurement still says more about the compiler than about the model.
 */
public final class WarmUp {
    /** The lengths of the stages are multiples of this. A run that draws it small goes through all of them by itself. */
    private static final Threshold MILLISECOND = new Threshold("warm-up millisecond", 1_000_000, 100);

    private static final long WARM_ALONE_MILLIS = 250;
    private static final long WARM_TOGETHER_MILLIS = 400;
    private static final long MOST_MILLIS_IN_TURNS = 1500;

    /** The system counts processor time in steps of 10 ms. */
    private static final long SAMPLE_NANOS = 55_000_000;

    private static final double COMPILING_CORES = 1.45;

    /** Workers that need each other every few events would spend their time handing over the turn. */
    private static final double LEAST_WORK = 0.25;

    /** Shared, so that many short runs end the warm-up as one long one would. */
    private static final History OF_THIS_JVM = new History();

    private record Sample(long at, long processorNanos) {}

    /** The nanoseconds run so far in each way, and the last reading of the processor time. */
    private static final class History {
        final AtomicLong alone = new AtomicLong();
        final AtomicLong inTurns = new AtomicLong();
        final AtomicLong together = new AtomicLong();
        volatile @Nullable Sample last;
    }

    private final long millisecond;
    private final History history;

    public WarmUp(Settings settings) {
        millisecond = MILLISECOND.in(settings);
        history = millisecond == MILLISECOND.usual() ? OF_THIS_JVM : new History();
    }

    public boolean needsTurns() {
        return history.inTurns.get() < MOST_MILLIS_IN_TURNS * millisecond;
    }

    /** Notes an epoch, and returns whether the code for that many workers was warm when it began. */
    public boolean note(Epoch epoch) {
        if (epoch.workers() == 1) {
            return history.alone.getAndAdd(epoch.nanos()) + history.inTurns.get() >= WARM_ALONE_MILLIS * millisecond;
        }
        if (!needsTurns()) {
            return history.together.getAndAdd(epoch.nanos()) >= WARM_TOGETHER_MILLIS * millisecond;
        }
        // The first epoch of all may go on little but linking.
        boolean first = history.inTurns.getAndAdd(epoch.nanos()) == 0;
        boolean paused = millisecond == MILLISECOND.usual() && hasCompilerPaused();
        if (paused || (!first && epoch.efficiency() * epoch.workers() < LEAST_WORK)) {
            history.inTurns.set(MOST_MILLIS_IN_TURNS * millisecond);
        }
        return false;
    }

    private boolean hasCompilerPaused() {
        Sample then = history.last;
        long now = System.nanoTime();
        if (then != null && now - then.at() < SAMPLE_NANOS) {
            return false;
        }
        long used = ProcessHandle.current()
                .info()
                .totalCpuDuration()
                .orElse(Duration.ZERO)
                .toNanos();
        history.last = new Sample(now, used);
        return then != null && used - then.processorNanos() < COMPILING_CORES * (now - then.at());
    }
}

package dev.nudge.tools.verify;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleConsumer;

/** The time that a verification may take, from when this is made. */
final class TimeBudget {
    private final long began = System.nanoTime();
    private final long asked;
    private final DoubleConsumer progress;
    private long allowed;

    /** {@code progress} is given the fraction of the time that has been used. */
    TimeBudget(Duration duration, DoubleConsumer progress) {
        this.asked = Math.clamp(TimeUnit.NANOSECONDS.convert(duration), 0, Long.MAX_VALUE / 2);
        this.allowed = asked;
        this.progress = progress;
    }

    long nanosUsed() {
        return System.nanoTime() - began;
    }

    long nanosLeft() {
        return allowed - nanosUsed();
    }

    /** Extends the time, if need be, so that half of what was asked for is still to come. */
    void keepHalf() {
        allowed = Math.max(allowed, nanosUsed() + asked / 2);
    }

    void reportProgress() {
        progress.accept(Math.min(1, (double) nanosUsed() / Math.max(1, allowed)));
    }
}

package dev.nudge.engine.platform;

import java.util.concurrent.atomic.AtomicLongArray;
import org.HdrHistogram.Histogram;

/** How long a store takes to reach another core and be answered. */
public final class RoundTrip {
    private static final long LENGTH_NANOS = 200_000_000;
    private static final int BALL = 16;
    private static final long OVER = -1;

    private RoundTrip() {}

    /** Plays ping-pong on two cores for a moment, and returns the nanoseconds of each exchange. */
    public static Histogram measure() {
        AtomicLongArray line = new AtomicLongArray(2 * BALL);
        Histogram nanos = new Histogram(3);
        try (Affinity affinity = Affinity.claim(2)) {
            Thread.ofPlatform().daemon().start(() -> {
                affinity.pin(1);
                for (long seen = 0; seen != OVER; seen = line.getAcquire(BALL)) {
                    if (seen % 2 == 1) {
                        line.setRelease(BALL, seen + 1);
                    }
                }
            });
            affinity.pin(0);
            long began = System.nanoTime();
            for (long serve = 1, now = began; now - began < LENGTH_NANOS; serve += 2) {
                long served = System.nanoTime();
                line.setRelease(BALL, serve);
                while (line.getAcquire(BALL) == serve) {
                    Thread.onSpinWait();
                }
                now = System.nanoTime();
                nanos.recordValue(now - served);
            }
            line.setRelease(BALL, OVER);
        }
        return nanos;
    }
}

package dev.nudge.engine.platform;

import java.util.concurrent.atomic.AtomicLongArray;
import org.HdrHistogram.Histogram;

/** How long a store takes to reach another core and be answered. */
public final class RoundTrip {
    private static final long LENGTH_NANOS = 200_000_000;

    /** The middle of the array, so that nothing else shares its cache line. */
    private static final int SLOT = 16;

    private static final long STOP = -1;

    private RoundTrip() {}

    /** Passes a counter between two cores for a moment, and returns the nanoseconds of each exchange. */
    public static Histogram measure() {
        AtomicLongArray line = new AtomicLongArray(2 * SLOT);
        Histogram nanos = new Histogram(3);
        try (Affinity affinity = Affinity.claim(2)) {
            Thread.ofPlatform().daemon().start(() -> {
                affinity.pin(1);
                for (long seen = 0; seen != STOP; seen = line.getAcquire(SLOT)) {
                    if (seen % 2 == 1) {
                        line.setRelease(SLOT, seen + 1);
                    }
                }
            });
            affinity.pin(0);
            long began = System.nanoTime();
            for (long count = 1, now = began; now - began < LENGTH_NANOS; count += 2) {
                long sentAt = System.nanoTime();
                line.setRelease(SLOT, count);
                while (line.getAcquire(SLOT) == count) {
                    Thread.onSpinWait();
                }
                now = System.nanoTime();
                nanos.recordValue(now - sentAt);
            }
            line.setRelease(SLOT, STOP);
        }
        return nanos;
    }
}

package dev.nudge.tools.explore.node;

import dev.nudge.tools.explore.run.EventQueue;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** A machine's clock, which gains or loses at a constant rate. */
final class DriftingClock extends Clock {
    private static final long MILLION = 1_000_000;
    private static final Instant START = Instant.parse("2000-01-01T00:00:00Z");

    private final EventQueue queue;
    private final long drift;
    private final ZoneId zone;

    /** {@code drift} is in parts per million. */
    DriftingClock(EventQueue queue, long drift) {
        this(queue, drift, ZoneOffset.UTC);
    }

    private DriftingClock(EventQueue queue, long drift, ZoneId zone) {
        this.queue = queue;
        this.drift = drift;
        this.zone = zone;
    }

    @Override
    public ZoneId getZone() {
        return zone;
    }

    @Override
    public Clock withZone(ZoneId other) {
        return new DriftingClock(queue, drift, other);
    }

    @Override
    public Instant instant() {
        return START.plusNanos(nanos());
    }

    @Override
    public long millis() {
        return START.toEpochMilli() + nanos() / MILLION;
    }

    /** The nanoseconds since the start of the run, by this clock. */
    long nanos() {
        long now = queue.now();
        return now + now / MILLION * drift + Math.floorDiv(now % MILLION * drift, MILLION);
    }

    /** The true time in which this clock advances by at least some nanoseconds. */
    long trueLength(long nanos) {
        long rate = MILLION + drift;
        return drift == 0 ? nanos : nanos / rate * MILLION + Math.ceilDiv(nanos % rate * MILLION, rate);
    }
}

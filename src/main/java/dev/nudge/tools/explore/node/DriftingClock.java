package dev.nudge.tools.explore.node;

import dev.nudge.tools.explore.run.EventQueue;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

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
        return other.equals(zone) ? this : new DriftingClock(queue, drift, other);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof DriftingClock clock
                && queue.equals(clock.queue)
                && drift == clock.drift
                && zone.equals(clock.zone);
    }

    /** It is the same in every run, so that a hash table of clocks has the same order. */
    @Override
    public int hashCode() {
        return Objects.hash(drift, zone);
    }

    @Override
    public String toString() {
        return "NodeClock[" + zone + "]";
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

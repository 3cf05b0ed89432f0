package dev.nudge.tools.trace;

import dev.nudge.engine.spec.Time;
import dev.nudge.engine.spec.TimeScale;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;

/**
 * Turns ticks into Perfetto's time: whole nanoseconds in 64 bits. So many {@code ticks} last so many {@code nanoseconds}.
 *
 * @param compressed whether the true scale was given up to make the run fit
 */
record TraceClock(BigDecimal nanoseconds, long ticks, boolean compressed) {
    /** About 292 years, with room left for a slice's length. */
    private static final long MOST_NANOS = 9_200_000_000_000_000_000L;

    private static final long TICK_WITHOUT_UNIT_NANOS = 1000;

    /** The clock for a model that runs until some tick, which may be {@link Time#NEVER}. */
    static TraceClock of(TimeScale scale, long until) {
        BigDecimal unit = BigDecimal.valueOf(nanosIn(scale.unit()));
        TraceClock clock = unit.signum() == 0
                ? arbitrary(scale.ticksPerUnit())
                : new TraceClock(unit, scale.ticksPerUnit(), false);
        return until == Time.NEVER || clock.reaches(until) ? clock : new TraceClock(BigDecimal.ONE, 1, true);
    }

    /** For a unit of unknown length, which is drawn as a microsecond unless a tick would then be under a nanosecond. */
    static TraceClock arbitrary(long ticksPerUnit) {
        return new TraceClock(BigDecimal.valueOf(Math.max(TICK_WITHOUT_UNIT_NANOS, ticksPerUnit)), ticksPerUnit, false);
    }

    boolean reaches(long time) {
        return nanos(time) < MOST_NANOS;
    }

    /** Rounded down, and no more than Perfetto can hold. */
    long nanos(long time) {
        return BigDecimal.valueOf(time)
                .multiply(nanoseconds)
                .divide(BigDecimal.valueOf(ticks), 0, RoundingMode.FLOOR)
                .min(BigDecimal.valueOf(MOST_NANOS))
                .longValue();
    }

    /** Zero if the name is no unit of time. */
    private static double nanosIn(String unit) {
        return switch (unit.strip().toLowerCase(Locale.ROOT).replaceFirst("(?<=..)s$", "")) {
            case "ps", "psec", "picosecond" -> 1e-3;
            case "ns", "nsec", "nano", "nanosecond" -> 1;
            case "us", "\u00b5s", "\u03bcs", "usec", "micro", "microsecond" -> 1e3;
            case "ms", "msec", "milli", "millisecond" -> 1e6;
            case "s", "sec", "second" -> 1e9;
            case "min", "minute" -> 60e9;
            case "h", "hr", "hour" -> 3600e9;
            case "d", "day" -> 86_400e9;
            case "week" -> 604_800e9;
            default -> 0;
        };
    }
}

package dev.nudge.engine.spec;

import dev.nudge.InputException;
import dev.nudge.text.Numbers;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a tick stands for, and the unit in which people give times. */
public final class TimeScale {
    private static final Map<Duration, String> TICK_NAMES = Map.of(
            Duration.ofNanos(1), "ns",
            Duration.ofNanos(1000), "us",
            Duration.ofMillis(1), "ms",
            Duration.ofSeconds(1), "s",
            Duration.ofMinutes(1), "min",
            Duration.ofHours(1), "h");

    private @Nullable Duration tick;
    private @Nullable String unit;
    private long ticksPerUnit = 1;

    public String unit() {
        if (unit != null) {
            return unit;
        }
        return tick == null ? "ticks" : TICK_NAMES.getOrDefault(tick, "ticks");
    }

    public long ticksPerUnit() {
        return ticksPerUnit;
    }

    public long ticks(Duration duration) {
        if (tick == null) {
            throw new InputException("the duration " + duration + " has no length in ticks: call Model.tick first");
        }
        try {
            long ticks = duration.dividedBy(tick);
            if (!tick.multipliedBy(ticks).equals(duration)) {
                throw new InputException("the duration " + duration + " is no whole number of ticks of " + tick);
            }
            return ticks;
        } catch (ArithmeticException overflow) {
            throw new InputException("the duration " + duration + " is too many ticks of " + tick, overflow);
        }
    }

    /** The ticks in so many units, not yet rounded. */
    public double ticks(double units) {
        if (unit == null && tick == null) {
            throw new IllegalStateException("it converted " + units + " to ticks, but the model names no unit; call"
                    + " model.unit first, as in model.unit(\"min\", 1_000_000)");
        }
        double ticks = units * ticksPerUnit;
        if (!(ticks >= 0 && ticks < (double) Time.NEVER)) {
            throw new IllegalArgumentException("it converted " + units + " " + unit() + " to ticks, but a time is "
                    + (ticks > 0 ? "at most " + Time.NEVER / ticksPerUnit : "a number of at least 0"));
        }
        return ticks;
    }

    long ticks(EndTime time) {
        long ticks = switch (time) {
            case EndTime.Ticks(long count) -> count;
            case EndTime.Elapsed(Duration duration) -> ticks(duration);
            case EndTime.Units(BigDecimal amount) ->
                Numbers.whole(
                        "the end time in ticks",
                        amount.multiply(BigDecimal.valueOf(ticksPerUnit)).toString(),
                        0,
                        Long.MAX_VALUE);
        };
        if (ticks < 0) {
            throw new InputException("the end time must be at least 0, but is " + ticks);
        }
        return ticks;
    }

    void nameTick(Duration length) {
        if (!length.isPositive()) {
            throw new InputException("a tick must be longer than zero, but is " + length);
        }
        tick = length;
    }

    void nameUnit(String name, long ticks) {
        if (ticks < 1) {
            throw new InputException("unit \"" + name + "\" must be at least 1 tick, but is " + ticks);
        }
        unit = name;
        ticksPerUnit = ticks;
    }
}

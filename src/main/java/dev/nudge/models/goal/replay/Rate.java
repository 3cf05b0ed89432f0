package dev.nudge.models.goal.replay;

import dev.nudge.InputException;
import dev.nudge.Parameters;
import dev.nudge.text.Numbers;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/**
 * A time per byte, which may be a decimal fraction. Products are rounded down from their exact value: 100 bytes at 0.29
 * take 29 ns, where doubles would give 28.
 */
final class Rate {
    private static final int DIGITS_IN_A_LONG = 18;

    /** The rate as a ratio. The denominator is 0 if the two do not fit in longs. */
    private final long numerator;

    private final long denominator;

    /** The rate, unless it is whole. */
    private final @Nullable BigDecimal fraction;

    private Rate(long whole) {
        this.numerator = whole;
        this.denominator = 1;
        this.fraction = null;
    }

    private Rate(BigDecimal fraction) {
        boolean fits = fraction.scale() <= DIGITS_IN_A_LONG && fraction.precision() <= DIGITS_IN_A_LONG;
        this.numerator = fits ? fraction.unscaledValue().longValueExact() : 0;
        this.denominator = fits ? Math.powExact(10L, fraction.scale()) : 0;
        this.fraction = fraction;
    }

    /** Reads a parameter. The last reading sets its type in results, so a whole value is recorded as a whole number. */
    static Rate of(Parameters parameters, String name, long fallback) {
        String text = parameters.text(name, "");
        // Plain digits are spared BigDecimal, whose first use costs a JVM 25 ms.
        if (!text.matches("[0-9]*")) {
            String what = "parameter \"" + name + "\"";
            BigDecimal value = Numbers.decimal(what, text).stripTrailingZeros();
            if (value.signum() < 0) {
                throw new InputException(what + " must be at least 0, but is " + text);
            }
            if (value.scale() > 0) {
                parameters.number(name, (double) fallback, 0, 0x1p63);
                return new Rate(value);
            }
        }
        return new Rate(parameters.ticks(name, fallback));
    }

    /** The time for all of a message's bytes but the first. Throws an {@link ArithmeticException} if that overflows. */
    long timeFor(long size) {
        long bytes = Math.max(size - 1, 0);
        return fraction == null ? Math.multiplyExact(bytes, numerator) : roundedDown(bytes, fraction);
    }

    private long roundedDown(long bytes, BigDecimal rate) {
        long product = bytes * numerator;
        if (denominator != 0 && product >= 0 && Math.multiplyHigh(bytes, numerator) == 0) {
            return product / denominator;
        }
        return rate.multiply(BigDecimal.valueOf(bytes))
                .setScale(0, RoundingMode.FLOOR)
                .longValueExact();
    }
}

package dev.nudge.engine.run.metrics;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;

/** A signed sum of 128 bits. */
final class WideSum {
    private long high;
    private long low;

    /** A quotient, or NaN if the divisor is not above zero. */
    static double ratio(BigInteger dividend, long divisor) {
        return divisor <= 0
                ? Double.NaN
                : new BigDecimal(dividend)
                        .divide(BigDecimal.valueOf(divisor), MathContext.DECIMAL128)
                        .doubleValue();
    }

    /** The nearest value that a long holds. */
    static long saturated(BigInteger value) {
        return value.max(BigInteger.valueOf(Long.MIN_VALUE))
                .min(BigInteger.valueOf(Long.MAX_VALUE))
                .longValue();
    }

    void add(long value) {
        add(value >> 63, value);
    }

    void add(WideSum other) {
        add(other.high, other.low);
    }

    void addProduct(long a, long b) {
        add(Math.multiplyHigh(a, b), a * b);
    }

    BigInteger value() {
        return BigInteger.valueOf(high).shiftLeft(Long.SIZE).add(new BigInteger(Long.toUnsignedString(low)));
    }

    private void add(long addedHigh, long addedLow) {
        long sum = low + addedLow;
        long carry = ((low & addedLow) | ((low | addedLow) & ~sum)) >>> 63;
        high += addedHigh + carry;
        low = sum;
    }
}

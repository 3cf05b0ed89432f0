package dev.nudge.engine.run.metrics;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;

/** A sum of 128 bits, as {@code high} × 2^64 + {@code low}. Both are signed, so a small sum of either sign never carries. */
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
        long sum = low + value;
        if (((low ^ sum) & (value ^ sum)) < 0) {
            high += Long.signum(value);
        }
        low = sum;
    }

    void add(WideSum other) {
        high += other.high;
        add(other.low);
    }

    void addProduct(long a, long b) {
        long product = a * b;
        high += Math.multiplyHigh(a, b) + (product >>> 63);
        add(product);
    }

    BigInteger value() {
        return BigInteger.valueOf(high).shiftLeft(Long.SIZE).add(BigInteger.valueOf(low));
    }
}

package dev.nudge.engine.run.random;

/** A number of about 106 bits, as the sum of two doubles (Dekker, 1971). {@code high} is the double nearest to it. */
record DoubleDouble(double high, double low) {
    /** The argument of {@link #exp} is halved this often, and is then small enough for so many terms of the series. */
    private static final int HALVINGS = 8;

    private static final int TERMS = 14;

    static DoubleDouble of(double value) {
        return new DoubleDouble(value, 0);
    }

    DoubleDouble plus(DoubleDouble other) {
        DoubleDouble highs = sum(high, other.high);
        return sum(highs.high, highs.low + low + other.low);
    }

    DoubleDouble minus(DoubleDouble other) {
        return plus(new DoubleDouble(-other.high, -other.low));
    }

    DoubleDouble times(DoubleDouble other) {
        double product = high * other.high;
        return sum(product, Math.fma(high, other.high, -product) + high * other.low + low * other.high);
    }

    /** For an argument from -10 to 10. */
    DoubleDouble exp() {
        DoubleDouble small = times(of(1.0 / (1 << HALVINGS)));
        DoubleDouble result = of(1);
        for (int term = TERMS; term > 0; term--) {
            result = result.times(small).over(term).plus(of(1));
        }
        for (int i = 0; i < HALVINGS; i++) {
            result = result.times(result);
        }
        return result;
    }

    DoubleDouble sqrt() {
        double root = Math.sqrt(high);
        return sum(root, (Math.fma(-root, root, high) + low) / (2 * root));
    }

    private DoubleDouble over(double divisor) {
        double quotient = high / divisor;
        return sum(quotient, (Math.fma(-quotient, divisor, high) + low) / divisor);
    }

    private static DoubleDouble sum(double a, double b) {
        double sum = a + b;
        double ofB = sum - a;
        return new DoubleDouble(sum, (a - (sum - ofB)) + (b - ofB));
    }
}

package dev.nudge.text;

import dev.nudge.InputException;
import java.math.BigDecimal;
import java.util.regex.Pattern;

/** Numbers as people type them: {@code 1000}, {@code 1_000}, {@code 1e3}. */
public final class Numbers {
    private static final int LONGEST = 400;
    private static final Pattern PLAIN = Pattern.compile("[0-9]{1,18}");

    private Numbers() {}

    /** Parses a number, or fails with a message that starts with {@code what}. */
    public static BigDecimal decimal(String what, String text) {
        try {
            if (text.length() <= LONGEST) {
                BigDecimal number = new BigDecimal(text.strip().replace("_", ""));
                // A huge exponent would make later arithmetic take for ever.
                if (Math.abs((long) number.scale()) <= LONGEST) {
                    return number;
                }
            }
        } catch (NumberFormatException notANumber) {
            throw new InputException(what + " must be a number, but is \"" + text + "\"", notANumber);
        }
        throw new InputException(what + " is out of range: " + text);
    }

    /** Parses a whole number within a range, or fails with a message that starts with {@code what}. */
    public static long whole(String what, String text, long least, long most) {
        // The first use of BigDecimal costs a JVM 25 ms, and a run that prints JSON may have no other.
        if (PLAIN.matcher(text).matches()) {
            long plain = Long.parseLong(text);
            if (least <= plain && plain <= most) {
                return plain;
            }
        }
        BigDecimal number = decimal(what, text);
        if (number.stripTrailingZeros().scale() > 0) {
            throw new InputException(what + " must be a whole number, but is " + text);
        }
        if (number.compareTo(BigDecimal.valueOf(least)) < 0) {
            throw new InputException(what + " must be at least " + least + ", but is " + text);
        }
        if (number.compareTo(BigDecimal.valueOf(most)) > 0) {
            throw new InputException(what + " must be at most " + most + ", but is " + text);
        }
        return number.longValueExact();
    }
}

package dev.nudge.models.queueing.document;

import dev.nudge.InputException;
import dev.nudge.text.Numbers;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;

/** A value in a file or on the command line, which knows where it came from. */
public sealed interface Node {
    /** As at the start of a message: {@code shop.yaml:12}. */
    String place();

    record Scalar(String place, String text) implements Node {}

    record Sequence(String place, List<Node> items) implements Node {}

    record Mapping(String place, List<Entry> entries) implements Node {}

    record Entry(String place, String key, Node value) {
        public InputException error(String cause) {
            return new InputException(place + ": " + cause);
        }

        /** The key, for a mapping whose keys are numbers or names. */
        public Node keyAsValue() {
            return new Scalar(place, key);
        }
    }

    default InputException error(String cause) {
        return new InputException(place() + ": " + cause);
    }

    /** Whether the value is null or was left empty. */
    default boolean isNull() {
        return this instanceof Scalar scalar && scalar.text().isEmpty();
    }

    default String text(String what) {
        if (this instanceof Scalar scalar && !scalar.text().isEmpty()) {
            return scalar.text();
        }
        throw error(what + (this instanceof Scalar ? " has no value" : " must be a single value"));
    }

    /** The entries of a mapping; none if the value was left empty. */
    default List<Entry> entries(String what) {
        if (this instanceof Mapping mapping) {
            return mapping.entries();
        }
        if (isNull()) {
            return List.of();
        }
        throw error(what + " must be a mapping, as in {name: value}");
    }

    /** A number from 0 to {@code most}. */
    default double number(String what, double most) {
        String text = text(what);
        if (text.matches("\\d+,\\d+")) {
            throw error(what + " is " + text + "; write a decimal point, and no thousands separator");
        }
        double number = Numbers.decimal(place() + ": " + what, text).doubleValue();
        if (number < 0 || number > most) {
            throw error(what
                    + (number < 0
                            ? " cannot be negative"
                            : " must be at most " + BigDecimal.valueOf(most).toBigInteger())
                    + ", but is " + text);
        }
        return number;
    }

    /** A number above 0, up to {@code most}. */
    default double positive(String what, double most) {
        double number = number(what, most);
        if (number == 0) {
            throw error(what + " must be above 0");
        }
        return number;
    }

    default boolean flag(String what) {
        return switch (text(what).toLowerCase(Locale.ROOT)) {
            case "true", "yes" -> true;
            case "false", "no" -> false;
            default -> throw error(what + " must be true or false, but is \"" + text(what) + "\"");
        };
    }

    default int whole(String what, int least, int most) {
        return (int) Numbers.whole(place() + ": " + what, text(what), least, most);
    }
}

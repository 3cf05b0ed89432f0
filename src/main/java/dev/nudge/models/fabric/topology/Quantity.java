package dev.nudge.models.fabric.topology;

import dev.nudge.InputException;
import dev.nudge.Parameters;
import dev.nudge.text.Numbers;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The kinds of number that may be written with a unit, as in {@code 16MB}, {@code 2us} and {@code 400G}. */
public enum Quantity {
    BYTES("B, kB, MB, GB, TB, KiB, MiB, GiB or TiB"),
    NANOSECONDS("ps, ns, us or ms"),
    GBPS("Mbps, Gbps or Tbps");

    private static final Pattern WITH_UNIT = Pattern.compile("(.*[\\d.])\\s*(\\p{L}[\\p{L}/]*)");
    private static final Pattern SIZE = Pattern.compile("(?:([kmgt])(i?))?(?:b|bytes?)?");
    private static final Pattern BITS = Pattern.compile("[KMGT]i?b");
    private static final Pattern SPEED = Pattern.compile("([mgt])(?:b|bps|b/s|bit|bit/s|be)?");
    private static final Map<String, Integer> TIME_EXPONENTS =
            Map.of("ps", -3, "ns", 0, "us", 3, "µs", 3, "μs", 3, "ms", 6);
    private static final String PREFIXES = "kmgt";

    private final String units;

    Quantity(String units) {
        this.units = units;
    }

    /** A number's text, with any unit multiplied out. An error starts with {@code what}. */
    public String withoutUnit(String what, String text) {
        Matcher parts = WITH_UNIT.matcher(text.strip());
        if (!parts.matches()) {
            return text;
        }
        BigDecimal factor = factor(parts.group(2))
                .orElseThrow(
                        () -> new InputException(what + " is \"" + text + "\", but its unit must be one of " + units));
        return Numbers.decimal(what, parts.group(1))
                .multiply(factor)
                .stripTrailingZeros()
                .toPlainString();
    }

    /** A parameter that is a whole number. Without a unit it is read as any other, so that results list it as a number. */
    public long whole(Parameters parameters, String name, long fallback, long least, long most) {
        String plain = withoutUnit(label(name), parameters.text(name, Long.toString(fallback)));
        long value = Numbers.whole(label(name), plain, least, most);
        return plain.equals(parameters.text(name, plain)) ? parameters.ticks(name, fallback) : value;
    }

    /** As {@link #whole}, for any number. */
    public double number(Parameters parameters, String name, double fallback, double least, double most) {
        String text = parameters.text(name, "");
        String plain = withoutUnit(label(name), text);
        if (plain.equals(text)) {
            return parameters.number(name, fallback, least, most);
        }
        double value = Double.parseDouble(plain);
        if (value < least || value > most) {
            throw new InputException(label(name) + " must be from " + Line.plain(least) + " to " + Line.plain(most)
                    + ", but is " + plain);
        }
        return value;
    }

    /** Letter case counts only where it tells bits from bytes: {@code Mb} is no size, and {@code GB/s} no speed in bits. */
    private Optional<BigDecimal> factor(String unit) {
        String lower = unit.toLowerCase(Locale.ROOT);
        Matcher size = SIZE.matcher(lower);
        Matcher speed = SPEED.matcher(lower);
        if (this == BYTES && size.matches() && !BITS.matcher(unit).matches()) {
            int power = size.group(1) == null ? 0 : PREFIXES.indexOf(size.group(1)) + 1;
            return Optional.of(
                    BigDecimal.valueOf("i".equals(size.group(2)) ? 1024 : 1000).pow(power));
        }
        if (this == GBPS && speed.matches() && !unit.contains("B")) {
            return Optional.of(BigDecimal.ONE.movePointRight(3 * (PREFIXES.indexOf(speed.group(1)) - 2)));
        }
        return Optional.ofNullable(this == NANOSECONDS ? TIME_EXPONENTS.get(lower) : null)
                .map(BigDecimal.ONE::movePointRight);
    }

    private static String label(String name) {
        return "parameter \"" + name + "\"";
    }
}

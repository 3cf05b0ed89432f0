package dev.nudge.text.cell;

import dev.nudge.text.Headers;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** The units of time that a network or the header of a column may name. */
public enum TimeUnitName {
    NANOSECONDS("ns|nsecs?|nanos|nanoseconds?", 1),
    MICROSECONDS("[uµμ]s|[uµμ]secs?|micros|microseconds?", 1e3),
    MILLISECONDS("ms|msecs?|millis|milliseconds?", 1e6),
    SECONDS("s|secs?|seconds?", 1e9),
    MINUTES("mins?|minutes?", 60e9),
    HOURS("h|hrs?|hours?", 3600e9),
    DAYS("days?", 86_400e9);

    /** A spelling of each, for messages. */
    public static final String USUAL = "ns, us, ms, s, min, h and days";

    private final Pattern spellings;
    private final double nanoseconds;

    TimeUnitName(String spellings, double nanoseconds) {
        this.spellings = Pattern.compile(spellings);
        this.nanoseconds = nanoseconds;
    }

    /** The length of this unit in another. */
    public double in(TimeUnitName other) {
        return nanoseconds / other.nanoseconds;
    }

    /** The unit that a label ends in, as {@code latency_ms}, {@code waitSeconds} and {@code Time (s)} do. */
    public static Optional<TimeUnitName> endOf(String label) {
        return spelt(Headers.words(label).replaceAll("[\\d ]+$", "").replaceFirst(".*[\\d ]", ""));
    }

    /** The unit after a number, where {@code m} and {@code d} can only be minutes and days. */
    static Optional<TimeUnitName> ofSuffix(String word) {
        return switch (word) {
            case "m" -> Optional.of(MINUTES);
            case "d" -> Optional.of(DAYS);
            default -> spelt(word.toLowerCase(Locale.ROOT));
        };
    }

    BigDecimal seconds() {
        return BigDecimal.valueOf((long) nanoseconds, 9);
    }

    private static Optional<TimeUnitName> spelt(String word) {
        return Arrays.stream(values())
                .filter(unit -> unit.spellings.matcher(word).matches())
                .findFirst();
    }
}

package dev.nudge.text.cell;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lengths of time that show their own unit: {@code 0:03:47}, {@code 2 days 01:00:00}, {@code 1m30s}, {@code PT90S}. */
final class Durations {
    private static final Pattern CLOCK = Pattern.compile(
            "(?:(?<days>\\d{1,6})(?: days?,? |d |\\.))?(?<first>\\d{1,9}):(?<second>[0-5]\\d)(?::(?<third>[0-5]\\d))?"
                    + "(?:[.,](?<fraction>\\d{1,18}))?");
    private static final Pattern PART = Pattern.compile("\\G(\\d{1,18}(?:[.,]\\d{1,18})?) ?(\\p{L}+) ?");
    private static final Pattern ISO = Pattern.compile("P(\\d+D|(\\d+D)?T[\\d.,HMS]+)");
    private static final Pattern THOUSANDS = Pattern.compile("[1-9]\\d{0,2},\\d{3}");
    private static final int NANOSECOND_DIGITS = 9;

    private Durations() {}

    static boolean resembles(String text) {
        return CLOCK.matcher(text).matches()
                || ISO.matcher(text).matches()
                || sumOfParts(text.replace(',', '.')).isPresent();
    }

    /** In seconds. {@code leading} is the unit of the first field of {@code 3:47}, if anything has named it. */
    static BigDecimal seconds(String text, Optional<TimeUnitName> leading) {
        Matcher clock = CLOCK.matcher(text);
        if (clock.matches()) {
            return onClock(clock, leading);
        }
        if (ISO.matcher(text).matches()) {
            try {
                Duration length = Duration.parse(text);
                return BigDecimal.valueOf(length.getNano(), NANOSECOND_DIGITS)
                        .add(BigDecimal.valueOf(length.getSeconds()));
            } catch (DateTimeParseException spoilt) {
                throw notADuration(text);
            }
        }
        return sumOfParts(text).orElseThrow(() -> notADuration(text));
    }

    private static BigDecimal onClock(Matcher clock, Optional<TimeUnitName> leading) {
        long count = Long.parseLong(clock.group("first")) * 60 + Long.parseLong(clock.group("second"));
        BigDecimal fraction = new BigDecimal("0." + Objects.requireNonNullElse(clock.group("fraction"), "0"));
        long days = Long.parseLong(Objects.requireNonNullElse(clock.group("days"), "0"));
        if (clock.group("third") != null) {
            count = count * 60 + Long.parseLong(clock.group("third"));
        } else if (clock.group("fraction") == null && leading.equals(Optional.of(TimeUnitName.HOURS))) {
            count *= 60;
        } else if (days > 0
                || (clock.group("fraction") == null && !leading.equals(Optional.of(TimeUnitName.MINUTES)))) {
            throw CellException.of(
                    clock.group(),
                    "could be minutes and seconds, or hours and minutes; say which with \"unit: min\" or \"unit: h\"");
        }
        return fraction.add(BigDecimal.valueOf(count + days * Duration.ofDays(1).toSeconds()));
    }

    private static Optional<BigDecimal> sumOfParts(String text) {
        BigDecimal seconds = BigDecimal.ZERO;
        int end = 0;
        for (Matcher part = PART.matcher(text); part.find(); end = part.end()) {
            Optional<TimeUnitName> unit = TimeUnitName.ofSuffix(part.group(2));
            if (unit.isEmpty()) {
                return Optional.empty();
            }
            if (THOUSANDS.matcher(part.group(1)).matches()) {
                throw CellException.of(text, "could have a decimal comma or a thousands separator");
            }
            seconds = seconds.add(new BigDecimal(part.group(1).replace(',', '.'))
                    .multiply(unit.get().seconds()));
        }
        return end > 0 && end == text.length() ? Optional.of(seconds) : Optional.empty();
    }

    private static CellException notADuration(String text) {
        return CellException.of(text, "is not a length of time, as 0:03:47 and 38ms are");
    }
}

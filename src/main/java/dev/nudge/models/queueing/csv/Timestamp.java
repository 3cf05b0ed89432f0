package dev.nudge.models.queueing.csv;

import static dev.nudge.engine.spec.Event.TIME;

import dev.nudge.models.queueing.document.Node;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A date, a time of day or both, as in ISO 8601 or as spreadsheets rewrite it.
 *
 * @param seconds since 1970 in UTC or, with no zone, on the writer's clock; since midnight if there is no date
 */
record Timestamp(BigDecimal seconds, boolean hasDate, boolean hasZone) {
    private static final String DATE =
            "(?<first>\\d{4}|\\d{1,2})(?<mark>[-/. ])(?<second>\\d{1,2}|[a-z]{3,9})\\k<mark>(?<third>\\d{4}|\\d{1,2})";
    private static final String TIME =
            "(?<hour>\\d{1,2}):(?<minute>\\d\\d)(?::(?<whole>\\d\\d)(?:[.,](?<fraction>\\d{1,18}))?)?"
                    + "\\h?(?<half>[ap]m)? ?(?<zone>z|utc|gmt|[-+]\\d\\d(?::?\\d\\d)?)?(?: utc|\\[[^]]+])?";
    private static final Pattern FORM = Pattern.compile("(?i)(?=.)(?:" + DATE + "(?:$|[t:_]|,? +))?(?:" + TIME + ")?");
    private static final Pattern COMPACT = Pattern.compile("^(\\d{4})(\\d\\d)(\\d\\d)T(\\d\\d)(\\d\\d)(\\d\\d)");
    private static final Pattern BEGINNING = Pattern.compile("\\d{1,4}([-/.]\\w+[-/.]\\d|:\\d)|\\d{8}T");
    private static final Pattern DIGITS_AND_POINTS = Pattern.compile("\\d{1,3}(\\.\\d{3})+(,\\d+)?");
    private static final long SECONDS_A_DAY = 86_400;

    /** Whether a cell was meant as one, though it may be spoilt. */
    static boolean resembles(String text) {
        return (BEGINNING.matcher(text).lookingAt()
                        && !DIGITS_AND_POINTS.matcher(text).matches())
                || FORM.matcher(text).matches();
    }

    /** Parses a cell. {@code monthFirst} says how to read a date such as 3/4/2024. */
    static Timestamp parse(Node.Scalar cell, boolean monthFirst) {
        Matcher parts = FORM.matcher(COMPACT.matcher(cell.text()).replaceFirst("$1-$2-$3T$4:$5:$6"));
        if (!parts.matches()) {
            throw cell.error("\"" + cell.text() + "\" is not a timestamp, as 2024-03-01T09:30:00 is");
        }
        try {
            boolean hasDate = parts.group("first") != null;
            String zone = parts.group("zone");
            long seconds = (hasDate ? date(parts, monthFirst).toEpochDay() * SECONDS_A_DAY : 0)
                    + (parts.group("hour") == null ? 0 : secondOfDay(parts))
                    - (zone == null || Character.isLetter(zone.charAt(0))
                            ? 0
                            : ZoneOffset.of(zone).getTotalSeconds());
            BigDecimal fraction = new BigDecimal("0." + Objects.requireNonNullElse(parts.group("fraction"), "0"));
            return new Timestamp(fraction.add(BigDecimal.valueOf(seconds)), hasDate, zone != null);
        } catch (DateTimeException impossible) {
            throw cell.error("\"" + cell.text() + "\" is no real time: " + impossible.getMessage());
        }
    }

    /** Whether a text holds a date whose day and month could be in either order. */
    static boolean dependsOnOrder(String text) {
        Matcher parts = FORM.matcher(text);
        return parts.matches() && parts.group("first") != null && dependsOnOrder(parts);
    }

    /** Fails unless this can be compared with another. */
    void requireFormOf(Timestamp other, Node.Scalar cell) {
        if (hasDate != other.hasDate || hasZone != other.hasZone) {
            boolean has = hasDate != other.hasDate ? hasDate : hasZone;
            throw cell.error("\"" + cell.text() + "\" has " + (has ? "a " : "no ")
                    + (hasDate != other.hasDate ? "date" : "time zone")
                    + ", unlike the log's first timestamp; write them all in one way");
        }
    }

    /** Dates with points always have the day first. */
    private static boolean dependsOnOrder(Matcher parts) {
        return parts.group("first").length() < 4
                && !parts.group("mark").equals(".")
                && Character.isDigit(parts.group("second").charAt(0));
    }

    private static LocalDate date(Matcher parts, boolean monthFirst) {
        int first = Integer.parseInt(parts.group("first"));
        int second = month(parts.group("second"));
        int third = Integer.parseInt(parts.group("third"));
        if (parts.group("first").length() == 4) {
            return LocalDate.of(first, second, third);
        }
        int year = third < 100 ? 2000 + third : third;
        return monthFirst && dependsOnOrder(parts)
                ? LocalDate.of(year, first, second)
                : LocalDate.of(year, second, first);
    }

    private static int month(String text) {
        return Character.isDigit(text.charAt(0))
                ? Integer.parseInt(text)
                : Arrays.stream(Month.values())
                        .filter(month -> month.name().startsWith(text.toUpperCase(Locale.ROOT)))
                        .findFirst()
                        .orElseThrow(() -> new DateTimeException("unknown month"))
                        .getValue();
    }

    private static long secondOfDay(Matcher parts) {
        int hour = Integer.parseInt(parts.group("hour"));
        String half = parts.group("half");
        if (half != null && hour <= 12) {
            hour = hour % 12 + (half.equalsIgnoreCase("pm") ? 12 : 0);
        }
        int second = Integer.parseInt(Objects.requireNonNullElse(parts.group("whole"), "0"));
        // A leap second is written as 60.
        int leap = second == 60 ? 1 : 0;
        return (long) LocalTime.of(hour, Integer.parseInt(parts.group("minute")), second - leap)
                        .toSecondOfDay()
                + leap;
    }
}

package dev.nudge.text.cell;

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
 * @param text as {@link #FORM} matches it
 * @param minute in seconds since 1970 in UTC or, with no zone, on the writer's clock; since midnight if there is no date
 * @param seconds as {@code minute}, with the seconds and their fraction
 * @param secondsFrom where in the text those start, or -1 if it has none; {@code secondsTo} is where they end
 * @param dependsOnOrder whether its day and month could be in either order
 */
record Timestamp(
        String text,
        long minute,
        BigDecimal seconds,
        int secondsFrom,
        int secondsTo,
        boolean hasDate,
        boolean hasZone,
        boolean dependsOnOrder) {
    static final String EITHER_ORDER = "could have the day or the month first; write dates as 2024-03-01";

    private static final String DATE =
            "(?<first>\\d{4}|\\d{1,2})(?<mark>[-/. ])(?<second>\\d{1,2}|[a-z]{3,9})\\k<mark>(?<third>\\d{4}|\\d{1,2})";
    private static final String TIME =
            "(?<hour>\\d{1,2}):(?<minute>\\d\\d)(?::(?<whole>\\d\\d)(?:[.,](?<fraction>\\d{1,18}))?)?"
                    + "\\h?(?<half>[ap]m)? ?(?<zone>z|utc|gmt|[-+]\\d\\d(?::?\\d\\d)?)?(?: utc|\\[[^]]+])?";
    private static final Pattern FORM = Pattern.compile("(?i)(?=.)(?:" + DATE + "(?:$|[t:_]|,? +))?(?:" + TIME + ")?");
    private static final Pattern COMPACT_DATE = Pattern.compile("^(\\d{4})(\\d\\d)(\\d\\d)(?:$|[ T_-]|(?=\\d{4}))");
    private static final Pattern COMPACT_TIME =
            Pattern.compile("(?<=^.{10} )(\\d\\d)(\\d\\d)(?:(\\d\\d)(\\d{3})?)?(?![\\d:])");
    private static final Pattern DATE_IN_DIGITS = Pattern.compile(
            "(19[7-9]|20\\d)\\d(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])(([01]\\d|2[0-3])[0-5]\\d([0-5]\\d(\\d{3})?)?)?");
    private static final Pattern WEEKDAY = Pattern.compile("(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ");
    private static final Pattern MONTH_FIRST = Pattern.compile(
            "(?i)^((?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*) (\\d{1,2}),? (\\d{4})(?: @)?");

    /** How a timestamp starts, and addresses and telephone numbers do not. */
    private static final Pattern BEGINNING = Pattern.compile(
            "(19|20)\\d\\d[-/.]\\w{1,3}[-/.]\\d|\\d\\d?[-/.]\\w{1,3}[-/.]\\d{2,4}(?![\\d.])|\\d\\d?:\\d\\d(?![\\da-f]|(:\\w\\w){3})|\\d{8}[T _]\\d");

    private static final Pattern DIGITS_AND_POINTS = Pattern.compile("\\d{1,3}(\\.\\d{3})+(,\\d+)?");
    private static final long SECONDS_A_DAY = 86_400;

    /** Whether a cell was meant as one, though it may be spoilt. */
    static boolean resembles(String text) {
        return (BEGINNING.matcher(text).lookingAt()
                        && !DIGITS_AND_POINTS.matcher(text).matches())
                || (!text.isEmpty() && FORM.matcher(withDayFirst(text)).matches());
    }

    static boolean isDateInDigits(String text) {
        return DATE_IN_DIGITS.matcher(text).matches();
    }

    /** Parses a cell. {@code monthFirst} says how to read a date such as 3/4/2024. */
    static Timestamp parse(String cell, boolean monthFirst) {
        Matcher parts = FORM.matcher(cell);
        String text = cell;
        if (!parts.matches()) {
            text = withSeparators(withDayFirst(cell));
            if (!parts.reset(text).matches()) {
                throw CellException.of(cell, "is not a timestamp, as 2024-03-01T09:30:00 is");
            }
        }
        try {
            boolean hasDate = parts.group("first") != null;
            String zone = parts.group("zone");
            long minute = (hasDate ? date(parts, monthFirst).toEpochDay() * SECONDS_A_DAY : 0)
                    + (parts.group("hour") == null ? 0 : minuteOfDay(parts).toSecondOfDay())
                    - (zone == null || Character.isLetter(zone.charAt(0))
                            ? 0
                            : ZoneOffset.of(zone).getTotalSeconds());
            BigDecimal second = new BigDecimal(Objects.requireNonNullElse(parts.group("whole"), "0") + "."
                    + Objects.requireNonNullElse(parts.group("fraction"), "0"));
            // A leap second is written as 60.
            if (second.intValue() > 60) {
                throw new DateTimeException("a minute has no second " + second.intValue());
            }
            return new Timestamp(
                    text,
                    minute,
                    second.add(BigDecimal.valueOf(minute)),
                    parts.start("whole"),
                    Math.max(parts.end("whole"), parts.end("fraction")),
                    hasDate,
                    zone != null,
                    hasDate && dependsOnOrder(parts));
        } catch (DateTimeException impossible) {
            throw CellException.of(cell, "is no real time: " + impossible.getMessage());
        }
    }

    /** Fails unless this can be compared with another. */
    void requireFormOf(Timestamp other) {
        if (hasDate != other.hasDate || hasZone != other.hasZone) {
            boolean has = hasDate != other.hasDate ? hasDate : hasZone;
            throw CellException.of(
                    text,
                    "has " + (has ? "a " : "no ") + (hasDate != other.hasDate ? "date" : "time zone")
                            + ", unlike the log's first timestamp; write them all in one way");
        }
    }

    /** Rewrites {@code Friday, March 1, 2024} as {@code 1 March 2024}. */
    private static String withDayFirst(String text) {
        return MONTH_FIRST.matcher(WEEKDAY.matcher(text).replaceFirst("")).replaceFirst("$2 $1 $3");
    }

    /** Rewrites {@code 20240301T093000} as {@code 2024-03-01 09:30:00}. */
    private static String withSeparators(String text) {
        return COMPACT_TIME
                .matcher(COMPACT_DATE.matcher(text).replaceFirst("$1-$2-$3 "))
                .replaceFirst(
                        time -> "$1:$2" + (time.group(3) == null ? "" : ":$3") + (time.group(4) == null ? "" : ".$4"))
                .strip();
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

    private static LocalTime minuteOfDay(Matcher parts) {
        int hour = Integer.parseInt(parts.group("hour"));
        String half = parts.group("half");
        if (half != null && hour <= 12) {
            hour = hour % 12 + (half.equalsIgnoreCase("pm") ? 12 : 0);
        }
        return LocalTime.of(hour, Integer.parseInt(parts.group("minute")));
    }
}

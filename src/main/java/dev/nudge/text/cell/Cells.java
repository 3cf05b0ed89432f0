package dev.nudge.text.cell;

import java.text.Normalizer;
import java.util.regex.Pattern;

/** Tells what a cell was meant to hold, though it may be spoilt. */
public final class Cells {
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d[\\d.,]*|[.,]\\d+)([eE][-+]?\\d{1,3})?");
    private static final Pattern SPACED = Pattern.compile("[1-9]\\d{0,2}([ '’\u202F\u2009]\\d{3}){1,6}([.,]\\d+)?");
    private static final Pattern FULL_WIDTH_NUMBER = Pattern.compile("[０-９．，：／＋－ .,:/+T-]*[０-９].*");
    private static final Pattern FAILED_MEASUREMENT = Pattern.compile(
            "(?i)nan|-?inf(inity)?|n/?a|null|#(n/a|\\S+[!?])|(about |[~<>] ?)\\d.*|\\d[\\d.,]* ?[nuµμm]?s");

    private Cells() {}

    public static boolean isNumber(String cell) {
        return NUMBER.matcher(plain(cell)).matches();
    }

    public static boolean isTimestamp(String cell) {
        return Timestamp.resembles(plain(cell));
    }

    /** Whether it is a length of time that shows its own unit, as {@code 0:03:47} and {@code 38ms} do. */
    public static boolean isDuration(String cell) {
        return Durations.resembles(plain(cell));
    }

    public static boolean isValue(String cell) {
        return isNumber(cell) || isTimestamp(cell) || isDuration(cell);
    }

    /** Whether it is what a failed measurement leaves in place of a value. */
    public static boolean isFailedMeasurement(String cell) {
        return FAILED_MEASUREMENT.matcher(cell).matches();
    }

    /** A cell with ASCII digits, and without spaces or apostrophes between thousands, which have only one meaning. */
    public static String plain(String cell) {
        String narrow =
                FULL_WIDTH_NUMBER.matcher(cell).matches() ? Normalizer.normalize(cell, Normalizer.Form.NFKC) : cell;
        return SPACED.matcher(narrow).matches() ? narrow.replaceAll("[^\\d.,]", "") : narrow;
    }

    /** The end of the run of digits that starts at an index. */
    static int endOfDigits(String text, int from) {
        int at = from;
        while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
            at++;
        }
        return at;
    }
}

package dev.nudge.text.cell;

import dev.nudge.InputException;
import java.math.BigDecimal;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Reads a column of timestamps, which are all of one form, and gives them in seconds. Dates such as 3/4/2024 are read with
 * the day first until one shows that the month is.
 */
public final class TimestampReader implements ColumnReader {
    private static final long HALF_A_DAY = 43_200;
    private static final int MOST_PLAIN_DECIMALS = 9;

    private final String file;
    private @Nullable Timestamp first;

    /** The last cell that was parsed in full. Those of the same minute differ from it only in their seconds. */
    private @Nullable Timestamp latest;

    private boolean monthFirst;
    private boolean orderKnown;
    private boolean misread;

    /** The first date that could be in either order, and the seconds by which the other order would move it. */
    private String doubtful = "";

    private long doubtfulLine;
    private OptionalLong shift = OptionalLong.empty();

    /** Whether the other order would move two dates by different amounts, and so change the gaps. */
    private boolean orderMatters;

    public TimestampReader(String file) {
        this.file = file;
    }

    /** Whether a text is digits that make a date of these times, as {@code 20240304} and {@code 20240304090000} do. */
    public static boolean isDateInDigits(String text) {
        return Timestamp.isDateInDigits(text);
    }

    /** Whether the cells so far have dates. */
    public boolean hasDates() {
        return first != null && first.hasDate();
    }

    /** Whether the cells so far may yet turn out to have the month first. */
    public boolean mayBeMisread() {
        return !orderKnown && !doubtful.isEmpty();
    }

    /** Fails unless the cells so far can be compared with those of another column. */
    public void requireFormOf(TimestampReader other) {
        Objects.requireNonNull(first).requireFormOf(Objects.requireNonNull(other.first));
    }

    @Override
    public BigDecimal read(String cell, long line) {
        BigDecimal inSameMinute = latest == null ? null : inMinuteOf(latest, cell);
        if (inSameMinute != null) {
            return inSameMinute;
        }
        if (cell.isEmpty()) {
            throw new CellException("this row has no time");
        }
        Timestamp time = parse(Cells.plain(cell), line);
        first = first == null ? time : first;
        time.requireFormOf(first);
        if (!time.hasDate() && latest != null && latest.minute() - time.minute() > HALF_A_DAY) {
            throw CellException.of(cell, "may be on the next day; give the timestamps their dates");
        }
        latest = time;
        return time.seconds();
    }

    @Override
    public boolean startOver() {
        boolean again = misread;
        misread = false;
        latest = null;
        return again;
    }

    @Override
    public Optional<String> doubt() {
        if (orderMatters && !orderKnown) {
            throw new InputException(file + ":" + doubtfulLine + ": \"" + doubtful + "\" " + Timestamp.EITHER_ORDER);
        }
        return Optional.empty();
    }

    /**
     * A time that is written as the cells are, in seconds. A time of day alone will do if they are all on one day.
     *
     * @param earliest of the cells, and {@code span} the seconds from that to the latest
     */
    public BigDecimal valueOf(String text, BigDecimal earliest, double span) {
        Timestamp form = Objects.requireNonNull(first);
        Timestamp time = Timestamp.parse(text, monthFirst);
        long midnight = Math.floorDiv(earliest.longValue(), 2 * HALF_A_DAY) * 2 * HALF_A_DAY;
        if (form.hasDate()
                && !time.hasDate()
                && !form.hasZone()
                && !time.hasZone()
                && earliest.doubleValue() + span < midnight + 2 * HALF_A_DAY) {
            return time.seconds().add(BigDecimal.valueOf(midnight));
        }
        time.requireFormOf(form);
        if (!orderKnown && shift.isPresent() && !shift.equals(shiftOf(time))) {
            throw new CellException("the log's dates " + Timestamp.EITHER_ORDER);
        }
        return time.seconds();
    }

    private Timestamp parse(String text, long line) {
        if (orderKnown) {
            return Timestamp.parse(text, monthFirst);
        }
        Timestamp time;
        try {
            time = Timestamp.parse(text, false);
        } catch (CellException notWithDayFirst) {
            time = Timestamp.parse(text, true);
            monthFirst = true;
            orderKnown = true;
            misread = true;
            return time;
        }
        OptionalLong moved = shiftOf(time);
        orderKnown = moved.isEmpty();
        orderMatters |= shift.isPresent() && !shift.equals(moved);
        shift = shift.isPresent() ? shift : moved;
        if (doubtful.isEmpty() && time.dependsOnOrder()) {
            doubtful = text;
            doubtfulLine = line;
        }
        return time;
    }

    /** How far a time moves if it is read with the month first. Empty if it cannot be. */
    private static OptionalLong shiftOf(Timestamp time) {
        try {
            return OptionalLong.of(
                    time.dependsOnOrder() ? Timestamp.parse(time.text(), true).minute() - time.minute() : 0);
        } catch (CellException impossible) {
            return OptionalLong.empty();
        }
    }

    /** Parsing takes most of the time of reading a long log, and this spares nearly all of it. Null if it cannot. */
    private static @Nullable BigDecimal inMinuteOf(Timestamp known, String cell) {
        int from = known.secondsFrom();
        int rest = known.text().length() - known.secondsTo();
        int to = cell.length() - rest;
        if (from < 0
                || !cell.regionMatches(0, known.text(), 0, from)
                || !cell.regionMatches(to, known.text(), known.secondsTo(), rest)
                || to < from + 2
                || Cells.endOfDigits(cell, from) != from + 2
                || cell.charAt(from) > '5') {
            return null;
        }
        int decimals = Math.max(0, to - from - 3);
        if (to > from + 2
                && (decimals == 0
                        || decimals > MOST_PLAIN_DECIMALS
                        || ".,".indexOf(cell.charAt(from + 2)) < 0
                        || Cells.endOfDigits(cell, from + 3) != to)) {
            return null;
        }
        BigDecimal whole = BigDecimal.valueOf(known.minute() + Integer.parseInt(cell, from, from + 2, 10));
        return decimals == 0
                ? whole
                : whole.add(BigDecimal.valueOf(Integer.parseInt(cell, from + 3, to, 10), decimals));
    }
}

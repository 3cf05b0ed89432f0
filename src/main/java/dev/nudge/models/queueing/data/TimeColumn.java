package dev.nudge.models.queueing.data;

import dev.nudge.InputException;
import dev.nudge.models.queueing.table.Table;
import dev.nudge.text.Headers;
import dev.nudge.text.Row;
import dev.nudge.text.cell.Cells;
import dev.nudge.text.cell.ColumnReader;
import dev.nudge.text.cell.TimestampReader;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A column of instants in a log: timestamps, perhaps with their dates in another column, or plain numbers. */
final class TimeColumn {
    private static final int NONE = -1;
    private static final Pattern TIME_OF_DAY = Pattern.compile("\\d{1,2}:\\d\\d.*");
    private static final Pattern HAS_TIME = Pattern.compile(":|^\\d{8}[T _-]\\d");
    private static final Pattern SPLIT_FRACTION = Pattern.compile(".*:\\d\\d:\\d\\d,\\d{1,9}(Z|[-+][\\d:]+)?");

    private final Table table;
    private final int date;
    private final int column;
    private final ColumnReader reader;

    /** Whether the next column, in a file with no header, is the fractions of seconds. Only they are padded with zeros. */
    private final boolean fractionsApart;

    private TimeColumn(Table table, int date, int column, boolean timestamps) {
        this.table = table;
        this.date = date;
        this.column = column;
        List<String> next =
                table.firstRows().stream().map(row -> row.cell(column + 1)).toList();
        this.fractionsApart = table.header().isEmpty()
                && next.stream().anyMatch(cell -> cell.matches("0\\d{2,8}"))
                && next.stream()
                        .allMatch(cell -> cell.length() == next.getFirst().length());
        this.reader = timestamps ? new TimestampReader(table.path().toString()) : table.numbers("a time");
    }

    /** A column of dates and one of times of day. */
    static TimeColumn joining(Table table, int date, int time) {
        return new TimeColumn(table, date, time, true);
    }

    /**
     * A column, with the one that plainly belongs to it if {@code joins}.
     *
     * @param plain whether digits such as 20240304 are a number, and not a date
     */
    static TimeColumn of(Table table, int column, List<Row> examples, boolean joins, boolean plain) {
        if (joins
                && Columns.holds(examples, column, TimeColumn::isDate)
                && Columns.holds(examples, column + 1, TimeColumn::isTimeOfDay)) {
            return joining(table, column, column + 1);
        }
        if (joins && Columns.holds(examples, column, TimeColumn::isTimeOfDay)) {
            return joining(table, dateOf(table, column, examples), column);
        }
        int[] times = table.columns(time -> joins
                && Columns.holds(examples, time, TimeColumn::isTimeOfDay)
                && dateOf(table, time, examples) == column);
        if (times.length == 1) {
            return joining(table, column, times[0]);
        }
        boolean inDigits = (!plain || table.isHeaded(column, Headings.DAY))
                && (table.unitOf(column).isEmpty() || table.isHeaded(column, Headings.DAY))
                && examples.stream().allMatch(row -> TimestampReader.isDateInDigits(row.cell(column)));
        return new TimeColumn(table, NONE, column, inDigits || Columns.holds(examples, column, Cells::isTimestamp));
    }

    /** The only column of timestamps, or else of numbers, among those that are {@code free}. */
    static int find(Table table, List<Row> examples, IntPredicate free) {
        int[] stamped =
                table.columns(column -> free.test(column) && Columns.holds(examples, column, Cells::isTimestamp));
        int[] times = IntStream.of(stamped)
                .filter(column -> IntStream.of(stamped)
                        .noneMatch(time -> Columns.holds(examples, time, TimeColumn::isTimeOfDay)
                                && dateOf(table, time, examples) == column))
                .filter(column -> !table.isHeaded(column, Headings.DURATION)
                        || !Columns.holds(examples, column, Cells::isDuration))
                .toArray();
        int[] timed = IntStream.of(times)
                .filter(column -> !Columns.holds(examples, column, TimeColumn::isDate))
                .toArray();
        if (timed.length == 1
                && (table.isHeaded(timed[0], Headings.TIMESTAMP) || table.isHeaded(timed[0], Headings.TIME_OF_DAY))) {
            return timed[0];
        }
        if (times.length > 1) {
            throw table.error(examples.getFirst(), Columns.several("timestamps", table, times));
        }
        if (times.length == 1) {
            requireNoTimeApart(table, times[0], examples);
            return times[0];
        }
        return numbers(table, examples, stamped, free);
    }

    static boolean isDate(String cell) {
        return Cells.isTimestamp(cell)
                ? !HAS_TIME.matcher(Cells.plain(cell)).find()
                : cell.length() == "yyyymmdd".length() && TimestampReader.isDateInDigits(cell);
    }

    int column() {
        return column;
    }

    ColumnReader reader() {
        return reader;
    }

    /** Whether it holds timestamps, which are read as seconds. */
    boolean hasTimestamps() {
        return reader instanceof TimestampReader;
    }

    /** Whether the cells so far may yet turn out to have their day and month in the other order. */
    boolean mayBeMisread() {
        return reader instanceof TimestampReader timestamps && timestamps.mayBeMisread();
    }

    /** Fails unless the timestamps so far can be compared with those of another column. */
    void requireFormOf(TimeColumn other) {
        if (reader instanceof TimestampReader own && other.reader instanceof TimestampReader others) {
            own.requireFormOf(others);
        }
    }

    BigDecimal read(Row row) {
        if (!hasTimestamps() && !row.cell(column).isEmpty()) {
            return reader.read(table.number(row, column), row.line());
        }
        String text = row.cell(column);
        if (text.isEmpty()) {
            throw table.error(
                    row,
                    "this row has no time; to leave out such rows, give \"except: {" + table.nameOf(column)
                            + ": ''}\"");
        }
        // A decimal comma may have split off the fraction of a second.
        if ((fractionsApart || table.hasExtraCell(row))
                && SPLIT_FRACTION.matcher(text + "," + row.cell(column + 1)).matches()) {
            text += "," + row.cell(column + 1);
        }
        return reader.read(date == NONE ? text : (row.cell(date) + " " + text).strip(), row.line());
    }

    private static boolean isTimeOfDay(String cell) {
        return TIME_OF_DAY.matcher(Cells.plain(cell)).matches();
    }

    /** The dates of some times of day are in the column before, or in the only one that is headed as theirs. */
    private static int dateOf(Table table, int time, List<Row> examples) {
        String twin = Headers.words(table.nameOf(time)).replace("time", "date");
        int[] dates = table.columns(column -> Columns.holds(examples, column, TimeColumn::isDate));
        int[] headed = IntStream.of(dates)
                .filter(column -> table.isHeaded(column, Headings.DAY)
                        || Headers.words(table.nameOf(column)).equals(twin)
                        || (table.header().isEmpty() && Columns.holds(examples, column, Cells::isTimestamp)))
                .toArray();
        if (headed.length == 1) {
            return headed[0];
        }
        return Columns.holds(examples, time - 1, cell -> isDate(cell) && Cells.isTimestamp(cell)) ? time - 1 : NONE;
    }

    private static void requireNoTimeApart(Table table, int date, List<Row> examples) {
        int[] times = table.columns(column -> column != date && table.isHeaded(column, Headings.TIME_OF_DAY));
        if (times.length > 0 && Columns.holds(examples, date, TimeColumn::isDate)) {
            throw new InputException(table.path() + ": \"" + table.nameOf(date) + "\" has only dates, and \""
                    + table.nameOf(times[0]) + "\" may have their times of day. Give both, as \"column: ["
                    + table.nameOf(date) + ", " + table.nameOf(times[0]) + "]\", or choose one");
        }
    }

    private static int numbers(Table table, List<Row> examples, int[] stamped, IntPredicate free) {
        int[] columns = table.columns(column -> free.test(column)
                && !table.isHeaded(column, Headings.COUNT)
                && Columns.holds(examples, column, cell -> Cells.isNumber(cell) || Cells.isDuration(cell))
                && (IntStream.of(stamped).anyMatch(each -> each == column) || Columns.isFilled(examples, column)));
        int[] counts = table.columns(column -> free.test(column)
                && table.isHeaded(column, Headings.COUNT)
                && Columns.holds(examples, column, Cells::isNumber));
        // A header such as "arrivals" may also stand above times, which rise.
        if (columns.length == 0 && counts.length == 1 && Columns.rises(examples, counts[0])) {
            return counts[0];
        }
        if (columns.length == 0 && counts.length > 0) {
            throw new InputException(
                    table.path() + ": \"" + table.nameOf(counts[0]) + "\" names counts, and there is no"
                            + " column of times. Add one, and give \"count\"; or, if these are times, name them with \"column\"");
        }
        if (columns.length == 0) {
            throw new InputException(table.path() + ": there is no row of numbers or timestamps");
        }
        int[] headed = IntStream.of(columns)
                .filter(column -> table.isHeaded(column, Headings.TIMESTAMP)
                        || (table.isHeaded(column, Headings.INSTANT)
                                && Columns.holds(examples, column, Epochs::isLate)))
                .toArray();
        if (headed.length == 1) {
            return headed[0];
        }
        if (columns.length > 1) {
            throw table.error(examples.getFirst(), Columns.several("numbers", table, columns));
        }
        if (table.isHeaded(columns[0], Headings.DURATION) && !table.isHeaded(columns[0], Headings.GAP)) {
            throw new InputException(table.path() + ": \"" + table.nameOf(columns[0])
                    + "\" names lengths of time, and not times of arrival. Give the file as \"empirical\"; or, if they are"
                    + " times of arrival, name the column with \"column\"");
        }
        return columns[0];
    }
}

package dev.nudge.models.queueing.data;

import dev.nudge.InputException;
import dev.nudge.models.queueing.table.Table;
import dev.nudge.text.Row;
import dev.nudge.text.cell.TimestampReader;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Refuses a log whose days are in a column that its times do not include, so that all its days would fall on one. */
final class DayCheck {
    /** A column with more values than this is not one of days. */
    private static final int MOST_DAYS = 20_000;

    private static final Pattern MONTH = Pattern.compile("(?i)jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec");
    private static final Pattern WEEKDAY =
            Pattern.compile("(?i)(mon|tue|tues|wed|wednes|thu|thurs|fri|sat|satur|sun)(day)?");
    private static final double SECONDS_AN_HOUR = 3600;

    private record Column(int index, Map<String, DoubleSummaryStatistics> timesByDay) {}

    private final Table table;
    private final TimeColumn times;
    private final List<Column> columns;
    private double previous = Double.NEGATIVE_INFINITY;

    /** The first line whose time of day is over an hour before that of the line above, or 0. */
    private long restart;

    DayCheck(Table table, TimeColumn times, List<Row> examples) {
        this.table = table;
        this.times = times;
        this.columns = IntStream.of(table.columns(column -> column != times.column()
                        && (table.isHeaded(column, Headings.DAY)
                                || (times.hasTimestamps() && namesDays(column, examples))
                                || ((times.hasTimestamps() || table.header().isEmpty())
                                        && Columns.holds(examples, column, TimeColumn::isDate)))))
                .mapToObj(column -> new Column(column, new HashMap<>()))
                .toList();
    }

    void add(Row row, double time) {
        restart = restart == 0 && time < previous - SECONDS_AN_HOUR ? row.line() : restart;
        previous = time;
        for (Column column : columns) {
            if (!hasDates() && column.timesByDay().size() < MOST_DAYS) {
                column.timesByDay()
                        .computeIfAbsent(row.cell(column.index()), _ -> new DoubleSummaryStatistics())
                        .accept(time);
            }
        }
    }

    void clear() {
        previous = Double.NEGATIVE_INFINITY;
        restart = 0;
        columns.forEach(column -> column.timesByDay().clear());
    }

    /** Plain numbers may run on from day to day, and then the days do not overlap. Times of day never do. */
    void requireOneDay() {
        for (Column column : columns) {
            List<DoubleSummaryStatistics> days = column.timesByDay().values().stream()
                    .sorted(Comparator.comparingDouble(DoubleSummaryStatistics::getMin))
                    .toList();
            if (IntStream.range(1, days.size())
                    .anyMatch(day -> times.hasTimestamps()
                            || days.get(day).getMin() <= days.get(day - 1).getMax())) {
                String day = table.nameOf(column.index());
                String time = table.nameOf(times.column());
                throw new InputException(table.path() + ": the times in \"" + time + "\" have no dates, but \"" + day
                        + "\" changes, so all its days would fall on one. If it holds their dates, give \"column: ["
                        + day
                        + ", " + time
                        + "]\"; to replay one day, choose it with \"where\"; to ignore it, give \"column: ["
                        + time + "]\"");
            }
        }
    }

    /** A warning if times of day start again, as they do on a new day, and no column shows that the day is the same. */
    Optional<String> doubt() {
        return restart == 0 || !times.hasTimestamps() || hasDates() || !columns.isEmpty()
                ? Optional.empty()
                : Optional.of(table.path().getFileName() + ":" + restart
                        + ": the time of day goes back, and is replayed on the"
                        + " same day. If it is on the next, give the times their dates; if not, give \"column: ["
                        + table.nameOf(times.column()) + "]\"");
    }

    /** By its header, or by the names of weekdays or months. In a system's log the day follows the month. */
    private boolean namesDays(int column, List<Row> examples) {
        return (table.isHeaded(column, Headings.OF_DAYS) && !table.isHeaded(column, Headings.DURATION))
                || examples.stream()
                        .allMatch(row -> WEEKDAY.matcher(row.cell(column)).matches()
                                || MONTH.matcher(row.cell(column)).matches()
                                || MONTH.matcher(row.cell(column - 1)).matches());
    }

    private boolean hasDates() {
        return times.reader() instanceof TimestampReader timestamps && timestamps.hasDates();
    }
}

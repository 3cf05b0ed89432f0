package dev.nudge.models.queueing.data;

import dev.nudge.InputException;
import dev.nudge.models.queueing.table.Table;
import dev.nudge.text.Row;
import dev.nudge.text.cell.ColumnReader;
import dev.nudge.text.cell.TimeUnitName;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a log a row at a time, and keeps only the numbers that a replay needs.
 *
 * <p>Each time is kept as its distance from the earliest. The first rows are read once beforehand, which in most logs shows the
 * earliest time and how numbers and dates are written. If a later row shows otherwise, the file is read again.
 */
final class LogReader {
    private final Table table;
    private final LogQuery query;
    private final RowFilter.Applied filter;
    private final List<Row> examples;
    private final TimeColumn times;
    private final @Nullable LengthColumn gaps;
    private final @Nullable ServiceColumns service;
    private final @Nullable LengthColumn count;
    private final @Nullable ClassColumn classes;
    private final @Nullable DayCheck days;
    private final List<ColumnReader> readers = new ArrayList<>();
    private final LogEntries entries = new LogEntries();

    /** What the times of this pass are measured from, and the earliest of them. */
    private @Nullable BigDecimal origin;

    private @Nullable BigDecimal earliest;
    private BigDecimal sumOfGaps = BigDecimal.ZERO;
    private long filtered;
    private Trend trend = new Trend();

    private LogReader(Table table, int column, LogQuery query) {
        this.table = table;
        this.query = query;
        this.filter = query.filter().on(table);
        this.examples = filter.examples();
        this.times = query.columns().size() == 2
                ? TimeColumn.joining(table, table.column(query.columns().getFirst()), column)
                : TimeColumn.of(
                        table, column, examples, !query.exactly(), query.unit().isPresent());
        this.gaps = query.gaps().orElse(table.isHeaded(column, Headings.GAP))
                ? new LengthColumn(table, column, examples, "a gap", query.unit())
                : null;
        this.service =
                query.service() == null ? null : ServiceColumns.of(table, query, query.service(), examples, column);
        this.count = query.hasCounts()
                ? new LengthColumn(table, table.column(query.count()), examples, "a count", Optional.empty())
                : null;
        this.classes = query.classes() == null ? null : new ClassColumn(table, query.classes());
        this.days = gaps != null || query.exactly() ? null : new DayCheck(table, times, examples);
        readers.add(gaps == null ? times.reader() : gaps.reader());
        readers.addAll(service == null ? List.of() : service.readers());
        readers.addAll(count == null ? List.of() : List.of(count.reader()));
    }

    static ArrivalLog read(Path file, LogQuery query) {
        List<String> names = Stream.of(
                        query.columns().stream(),
                        query.otherColumns(),
                        query.filter().columns())
                .flatMap(columns -> columns)
                .toList();
        Table table = Table.open(file, names, true);
        if (Table.isPercentileHeader(table.header())) {
            throw new InputException(
                    file + " is a table of percentiles, with no times of arrival; give it as \"empirical\"");
        }
        RowFilter.Applied filter = query.filter().on(table);
        List<Integer> taken = query.otherColumns().map(table::column).toList();
        int column = query.columns().isEmpty()
                ? TimeColumn.find(table, filter.examples(), each -> !taken.contains(each))
                : table.column(query.columns().getLast());
        return new LogReader(table.withEmptyCellsIn(column, false), column, query).read();
    }

    private ArrivalLog read() {
        table.forFirstRows(this::add);
        isMisread();
        do {
            entries.clear();
            Optional.ofNullable(days).ifPresent(DayCheck::clear);
            origin = earliest;
            earliest = null;
            sumOfGaps = BigDecimal.ZERO;
            filtered = 0;
            trend = new Trend();
            table.forEachRow(this::add);
        } while (isMisread());
        if (entries.size() == 0) {
            throw filter.leavesNothing();
        }
        List<String> warnings = new ArrayList<>(filter.unmatched());
        readers.forEach(reader -> reader.doubt().ifPresent(warnings::add));
        Optional.ofNullable(days).ifPresent(DayCheck::requireOneDay);
        if (entries.services().anyMatch(length -> length < 0)) {
            throw new InputException(table.path() + ": a service ends before it starts, unless its dates have the month"
                    + " first; write dates as 2024-03-01");
        }
        Optional.ofNullable(days).flatMap(DayCheck::doubt).ifPresent(warnings::add);
        entries.sort();
        Stamps stamps = Stamps.of(entries);
        LogDoubts doubts = new LogDoubts(table, query, filter, times.column());
        if (gaps == null) {
            doubts.checkForGaps(
                    entries,
                    trend,
                    !times.hasTimestamps()
                            && Epochs.unitOf(start().doubleValue()).isEmpty());
            doubts.checkForDigitsOfClocks();
            doubts.checkForCounts(stamps, entries.size(), times.hasTimestamps());
        }
        doubts.checkForRepeats();
        boolean inSeconds = gaps == null ? times.hasTimestamps() : gaps.showsUnits();
        return new ArrivalLog(
                table.path(),
                entries,
                stamps,
                new LogClock(
                        readers.getFirst(),
                        start(),
                        inSeconds ? Optional.of(TimeUnitName.SECONDS) : table.unitOf(times.column()),
                        inSeconds),
                service == null ? Optional.empty() : service.unit(),
                filtered,
                gaps != null,
                Stream.concat(warnings.stream(), doubts.warnings().stream()).toList());
    }

    private BigDecimal start() {
        return Objects.requireNonNull(earliest);
    }

    private boolean isMisread() {
        boolean misread = origin != null && earliest != null && origin.compareTo(earliest) != 0;
        for (ColumnReader reader : readers) {
            misread |= reader.startOver();
        }
        return misread;
    }

    private void add(Row row) {
        boolean kept = filter.keeps(row);
        // Time passes during the gaps of the rows that are left out, too.
        if (gaps != null && (kept || !row.cell(times.column()).isEmpty())) {
            sumOfGaps = sumOfGaps.add(gaps.exact(row));
        }
        if (!kept) {
            filtered++;
            return;
        }
        BigDecimal time = gaps == null ? times.read(row) : sumOfGaps;
        BigDecimal from = gaps == null ? time : BigDecimal.ZERO;
        origin = origin == null ? from : origin;
        earliest = earliest == null ? from : earliest.min(from);
        double offset = time.subtract(origin).doubleValue();
        entries.add(offset);
        trend.add(offset);
        if (days != null) {
            days.add(row, offset);
        }
        if (service != null) {
            entries.setService(service.time().applyAsDouble(row));
        }
        if (count != null) {
            entries.setCount(count.whole(row));
        }
        if (classes != null) {
            entries.setClass(classes.read(row));
        }
        entries.place();
    }
}

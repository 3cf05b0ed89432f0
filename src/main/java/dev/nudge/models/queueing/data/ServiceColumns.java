package dev.nudge.models.queueing.data;

import dev.nudge.InputException;
import dev.nudge.models.queueing.table.Table;
import dev.nudge.text.Row;
import dev.nudge.text.cell.CellException;
import dev.nudge.text.cell.ColumnReader;
import dev.nudge.text.cell.TimeUnitName;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * Reads each row's service time.
 *
 * @param unit of those times, if the log shows it
 * @param readers of the columns that it takes
 */
record ServiceColumns(ToDoubleFunction<Row> time, Optional<TimeUnitName> unit, List<ColumnReader> readers) {
    /** {@code arrival} is the column of the times of arrival. */
    static ServiceColumns of(Table table, LogQuery query, LogQuery.Service service, List<Row> examples, int arrival) {
        return switch (service) {
            case LogQuery.Length length -> length(table, length, examples);
            case LogQuery.Sum sum -> sum(table, sum, examples);
            case LogQuery.Span span -> {
                boolean plain = query.unit().isPresent();
                int start = span.start().isEmpty() ? arrival : table.column(span.start());
                yield span(
                        table,
                        TimeColumn.of(table, start, examples, true, plain),
                        TimeColumn.of(table, table.column(span.end()), examples, true, plain));
            }
        };
    }

    private static ServiceColumns length(Table table, LogQuery.Length length, List<Row> examples) {
        int index = table.column(length.column());
        LengthColumn column = new LengthColumn(table, index, examples, "a service time", length.unit());
        return new ServiceColumns(
                column::read,
                column.showsUnits()
                        ? Optional.of(TimeUnitName.SECONDS)
                        : length.unit().or(() -> table.unitOf(index)),
                List.of(column.reader()));
    }

    private static ServiceColumns sum(Table table, LogQuery.Sum sum, List<Row> examples) {
        List<LengthColumn> columns = sum.weights().keySet().stream()
                .map(name ->
                        new LengthColumn(table, table.column(name), examples, "\"" + name + "\"", Optional.empty()))
                .toList();
        double[] weights =
                sum.weights().values().stream().mapToDouble(Double::doubleValue).toArray();
        return new ServiceColumns(
                row -> {
                    double time = 0;
                    for (int term = 0; term < weights.length; term++) {
                        time += weights[term] * columns.get(term).read(row);
                    }
                    return time;
                },
                Optional.empty(),
                columns.stream().map(LengthColumn::reader).toList());
    }

    private static ServiceColumns span(Table table, TimeColumn start, TimeColumn end) {
        String names = "\"" + table.nameOf(start.column()) + "\" and \"" + table.nameOf(end.column()) + "\"";
        Optional<TimeUnitName> unit = table.unitOf(start.column());
        Optional<TimeUnitName> other = table.unitOf(end.column());
        if (start.hasTimestamps() != end.hasTimestamps()
                || (unit.isPresent() && other.isPresent() && !unit.equals(other))) {
            throw new InputException(table.path() + ": " + names + " are not times of one kind and unit");
        }
        return new ServiceColumns(
                row -> {
                    BigDecimal length = end.read(row).subtract(start.read(row));
                    if (length.signum() < 0 && !start.mayBeMisread() && !end.mayBeMisread()) {
                        throw new CellException("by " + names + ", this service ends before it starts");
                    }
                    start.requireFormOf(end);
                    return length.doubleValue();
                },
                start.hasTimestamps() ? Optional.of(TimeUnitName.SECONDS) : unit.or(() -> other),
                List.of(start.reader(), end.reader()));
    }
}

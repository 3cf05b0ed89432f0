package dev.nudge.models.queueing.data;

import dev.nudge.models.queueing.table.Table;
import dev.nudge.models.queueing.time.Variate;
import dev.nudge.text.Row;
import dev.nudge.text.cell.CellException;
import dev.nudge.text.cell.Cells;
import dev.nudge.text.cell.ColumnReader;
import dev.nudge.text.cell.DurationReader;
import dev.nudge.text.cell.TimeUnitName;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;

/** A column of lengths of time or of amounts, none of them negative: plain numbers, or cells that show their own unit. */
final class LengthColumn {
    private final Table table;
    private final int column;
    private final String what;
    private final ColumnReader reader;

    /**
     * @param what names one value in a message
     * @param unit the one that the network's file gives for the column
     */
    LengthColumn(Table table, int column, List<Row> examples, String what, Optional<TimeUnitName> unit) {
        this.table = table;
        this.column = column;
        this.what = what;
        this.reader = examples.stream()
                .filter(row ->
                        Cells.isValue(row.cell(column)) && !row.cell(column).equals("0"))
                .findFirst()
                .filter(row -> Cells.isDuration(row.cell(column)))
                .<ColumnReader>map(row -> new DurationReader(
                        unit.or(() -> clockUnit(table.nameOf(column))),
                        "\"" + row.cell(column) + "\" at " + table.path() + ":" + row.line()))
                .orElseGet(() -> table.numbers(what));
    }

    /** Whether its cells show their own unit, and so are read as seconds. */
    boolean showsUnits() {
        return reader instanceof DurationReader;
    }

    ColumnReader reader() {
        return reader;
    }

    BigDecimal exact(Row row) {
        String cell = table.number(row, column);
        BigDecimal value = reader.read(cell, row.line());
        if (value.signum() < 0) {
            throw new CellException(what + " cannot be negative, but is " + cell);
        }
        return value;
    }

    double read(Row row) {
        double value = exact(row).doubleValue();
        if (value > Variate.LONGEST) {
            throw new CellException(
                    what + " must be at most " + (long) Variate.LONGEST + ", but is " + row.cell(column));
        }
        return value;
    }

    /** As {@link #read}, for a count. */
    double whole(Row row) {
        double value = read(row);
        if (value != Math.rint(value) || showsUnits()) {
            throw new CellException(what + " must be a whole number, but is " + row.cell(column));
        }
        return value;
    }

    /** A header such as {@code talk (mm:ss)} says how to read {@code 3:47}. */
    private static Optional<TimeUnitName> clockUnit(String header) {
        if (header.matches("(?i).*\\bm(m|in)?:s.*")) {
            return Optional.of(TimeUnitName.MINUTES);
        }
        return header.matches("(?i).*\\bhh?:m.*") ? Optional.of(TimeUnitName.HOURS) : Optional.empty();
    }
}

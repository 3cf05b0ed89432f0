package dev.nudge.models.queueing.data;

import dev.nudge.models.queueing.table.Table;
import dev.nudge.text.Row;
import dev.nudge.text.cell.Cells;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Tells what a column holds from some of a table's rows. */
final class Columns {
    /** So many values from the foot show what a column holds. */
    private static final int VALUES_SEEN = 9;

    private Columns() {}

    /** The end of a message that asks for one of some columns. */
    static String several(String kind, Table table, int[] columns) {
        return "there are several columns of " + kind + ": "
                + IntStream.of(columns).mapToObj(table::nameOf).collect(Collectors.joining(", "))
                + ". Choose one with \"column\""
                + (table.header().isEmpty() && kind.equals("numbers")
                        ? "; or, if these are decimal commas, put a header of one name above them"
                        : "");
    }

    /** Whether most of the values in a column pass a test, so that a spoilt one does not hide what the column is. */
    static boolean holds(List<Row> examples, int column, Predicate<String> test) {
        List<String> values = examples.reversed().stream()
                .map(row -> row.cell(column))
                .filter(Cells::isValue)
                .limit(VALUES_SEEN)
                .toList();
        return !values.isEmpty() && 2 * values.stream().filter(test).count() >= values.size();
    }

    /** Whether a column has a number in the first row that has any. A column of notes may have one further down. */
    static boolean isFilled(List<Row> examples, int column) {
        return examples.stream()
                .filter(row -> row.cells().stream().anyMatch(cell -> Cells.isNumber(cell) || Cells.isDuration(cell)))
                .limit(1)
                .anyMatch(row -> Cells.isValue(row.cell(column))
                        || Cells.isFailedMeasurement(row.cell(column))
                        || (row.cell(column).isEmpty() && isMostlyValues(examples, column)));
    }

    /** Whether plain numbers or times of day are in rising order. They are compared as text, lined up at their first mark. */
    static boolean rises(List<Row> rows, int column) {
        List<String> cells = rows.stream().map(row -> row.cell(column)).toList();
        Comparator<String> order = Comparator.<String>comparingInt(cell ->
                        cell.replaceFirst("\\D.*", "").replaceFirst("^0+", "").length())
                .thenComparing(cell -> cell.replaceFirst("^0+", ""));
        return cells.equals(cells.stream().sorted(order).toList());
    }

    private static boolean isMostlyValues(List<Row> examples, int column) {
        return 2
                        * examples.stream()
                                .filter(row -> Cells.isValue(row.cell(column)))
                                .count()
                > examples.size();
    }
}

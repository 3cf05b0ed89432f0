package dev.nudge.models.queueing.csv;

import dev.nudge.InputException;
import dev.nudge.models.queueing.csv.CsvFile.Row;
import dev.nudge.models.queueing.document.Node;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A column of numbers in a CSV file, as spreadsheets save them: under titles and a header, split by commas, semicolons or
 * tabs, with decimal points or commas, and perhaps rows of units and totals. Whatever could be read in two ways is refused.
 */
public final class Samples {
    /** A column's cells, and its {@code labels} in the row of units and in the header. */
    record Cells(List<String> labels, List<Node.Scalar> cells, Row firstRow, int column) {}

    /** The samples of one column. */
    public static final class Column {
        private final Path file;
        private final List<String> labels;
        private final double[] values;

        private Column(Path file, List<String> labels, double[] values) {
            this.file = file;
            this.labels = labels;
            this.values = values;
        }

        public double[] values() {
            return values;
        }

        /** A warning, if the column is labelled with a unit of time other than the network's. */
        public Optional<String> unitWarning(String unit) {
            Optional<TimeUnitName> expected = TimeUnitName.endOf(unit);
            return labels.stream()
                    .filter(label -> TimeUnitName.endOf(label).isPresent())
                    .findFirst()
                    .filter(label ->
                            expected.isPresent() && !TimeUnitName.endOf(label).equals(expected))
                    .map(label -> "the samples in " + file.getFileName() + " are headed \"" + label
                            + "\", but are read in the network's unit, " + unit + "; convert them, or change \"unit\"");
        }
    }

    private final CsvFile file;

    private Samples(CsvFile file) {
        this.file = file;
    }

    /** The values of the column that has a header, or if that is empty of the only column of numbers. */
    static Column read(Path path, String name) {
        Cells column = cells(CsvFile.read(path), name);
        return new Column(path, column.labels(), SampleNumbers.read(column.cells()));
    }

    /** The same column as {@link #read} takes, as text. */
    static Cells cells(CsvFile file, String name) {
        return new Samples(file).cells(name);
    }

    private Cells cells(String name) {
        List<Row> rows = file.rows();
        int top = name.isEmpty() ? file.firstWithNumbers() : file.belowHeader(name);
        List<String> header = top == 0 ? List.of() : rows.get(top - 1).cells();
        List<Row> data = file.dataFrom(top);
        if (data.isEmpty()) {
            throw noNumbers();
        }
        long firstLine = data.getFirst().line();
        if (header.size() <= 1 && isSplitByCommasInNumbers(data, !header.isEmpty())) {
            data = data.stream()
                    .map(row -> new Row(row.line(), List.of(String.join(",", row.cells()))))
                    .toList();
        }
        int column = name.isEmpty() ? onlyColumnOf(data) : rows.get(top - 1).columnNamed(name);
        List<String> labels = rows.subList(Math.max(0, top - 2), rows.size()).stream()
                .takeWhile(row -> row.line() < firstLine)
                .map(row -> row.cell(column))
                .toList()
                .reversed();
        if (header.size() <= 1 && file.delimiter() == ',') {
            requireUnsplit(data);
        }
        return new Cells(
                labels, data.stream().map(row -> file.cell(row, column)).toList(), data.getFirst(), column);
    }

    /** One column with commas in its numbers looks like several. A header of one name, or a row of one, tells. */
    private boolean isSplitByCommasInNumbers(List<Row> data, boolean headed) {
        return file.delimiter() == ','
                && data.stream()
                        .allMatch(
                                row -> row.cells().size() == 1 || SampleNumbers.isNumber(String.join(",", row.cells())))
                && (headed || data.stream().anyMatch(row -> row.cells().size() == 1));
    }

    /** With no header to say how many columns there are, a row with more numbers than the first has been split. */
    private void requireUnsplit(List<Row> data) {
        int expected = data.getFirst().numeric().length;
        for (Row row : data) {
            if (expected > 0 && row.cells().size() > 1 && row.numeric().length > expected) {
                throw file.error(row, "\"" + String.join(",", row.cells()) + "\" has more numbers than the first row");
            }
        }
    }

    private int onlyColumnOf(List<Row> data) {
        Row first = data.stream()
                .filter(row -> row.numeric().length > 0)
                .findFirst()
                .orElseThrow(this::noNumbers);
        if (first.numeric().length > 1) {
            throw file.error(
                    first,
                    "there are several columns of numbers. Choose one by its header with \"column\"; or, if"
                            + " these are decimal commas, put a header of one name above them");
        }
        return first.numeric()[0];
    }

    private InputException noNumbers() {
        return new InputException(file.path() + ": there is no row of numbers");
    }
}

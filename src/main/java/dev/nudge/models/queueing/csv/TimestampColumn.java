package dev.nudge.models.queueing.csv;

import dev.nudge.models.queueing.csv.CsvFile.Row;
import dev.nudge.models.queueing.document.Node;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the column of dates or times of day in a CSV file. */
final class TimestampColumn {
    private static final Pattern TIME_OF_DAY = Pattern.compile("\\d{1,2}:\\d\\d.*");
    private static final Pattern SPLIT_FRACTION = Pattern.compile(".*:\\d\\d:\\d\\d,\\d{1,9}(Z|[-+][\\d:]+)?");

    private TimestampColumn() {}

    /** The cells of the column that has a header, or if that is empty of the only such column. None if it holds numbers. */
    static List<Node.Scalar> cells(CsvFile file, String name) {
        int top = name.isEmpty() ? 0 : file.belowHeader(name);
        List<Row> rows = file.dataFrom(top);
        // Titles may hold dates too, so the column is chosen from the foot.
        Optional<Row> last = rows.reversed().stream()
                .filter(row -> row.numeric().length > 0 || row.cells().stream().anyMatch(Timestamp::resembles))
                .findFirst();
        if (last.isEmpty()) {
            return List.of();
        }
        int named = name.isEmpty() ? -1 : file.rows().get(top - 1).columnNamed(name);
        int[] columns = IntStream.range(0, last.get().cells().size())
                .filter(column -> Timestamp.resembles(last.get().cell(column)) && !continuesDate(last.get(), column))
                .filter(column ->
                        named < 0 || column == named || (column + 1 == named && continuesDate(last.get(), named)))
                .toArray();
        if (columns.length == 0) {
            return List.of();
        }
        if (columns.length > 1) {
            throw file.error(
                    last.get(), "there are several columns of timestamps. Choose one by its header with \"column\"");
        }
        int column = columns[0];
        List<Row> data = named >= 0 ? rows : belowTitles(rows, column, last.get());
        if (named < 0) {
            file.requireNoGapAbove(data.getFirst(), column);
        }
        int headerIndex = named >= 0 ? top - 1 : file.rows().indexOf(data.getFirst()) - 1;
        int width = headerIndex < 0 ? 1 : file.rows().get(headerIndex).cells().size();
        return data.stream()
                .map(row -> new Node.Scalar(
                        file.cell(row, column).place(),
                        text(row, column, file.delimiter() == ',' && row.cells().size() > width && headerIndex >= 0)))
                .toList();
    }

    /** A title has no timestamp in the column, or only a date where the log has times too. */
    private static List<Row> belowTitles(List<Row> rows, int column, Row last) {
        boolean timed = text(last, column, false).contains(":");
        int top = 0;
        while (top < rows.size() - 1 && isTitle(rows.get(top), rows.get(top + 1), column, timed)) {
            top++;
        }
        return rows.subList(top, rows.size());
    }

    private static boolean isTitle(Row row, Row next, int column, boolean timed) {
        String cell = text(row, column, false);
        return Timestamp.resembles(cell)
                ? timed && !cell.contains(":") && !Timestamp.resembles(next.cell(column))
                : !CsvFile.isFailedMeasurement(cell);
    }

    /** Joins a date to the time in the next column, and a time to the fraction that a decimal comma split off. */
    private static String text(Row row, int column, boolean hasExtraCell) {
        int end = continuesDate(row, column + 1) ? column + 1 : column;
        String text = end > column ? row.cell(column) + " " + row.cell(end) : row.cell(column);
        String withFraction = text + "," + row.cell(end + 1);
        return hasExtraCell && SPLIT_FRACTION.matcher(withFraction).matches() ? withFraction : text;
    }

    private static boolean continuesDate(Row row, int column) {
        return column > 0
                && TIME_OF_DAY.matcher(row.cell(column)).matches()
                && !row.cell(column - 1).contains(":")
                && Timestamp.resembles(row.cell(column - 1));
    }
}

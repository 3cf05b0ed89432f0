package dev.nudge.models.queueing.table;

import dev.nudge.text.Row;
import dev.nudge.text.cell.CellException;
import dev.nudge.text.cell.Cells;
import dev.nudge.text.cell.NumberReader;
import java.util.List;
import java.util.stream.IntStream;

/** Numbers whose own commas, being in no quotes, have been taken for the ends of cells. */
final class SplitNumbers {
    private SplitNumbers() {}

    /** Fails if the number in a column may have been cut short. Without a header, the first row shows how wide a row is. */
    static void requireWhole(Row row, int column, List<String> header, List<Row> firstRows) {
        if (header.isEmpty()) {
            if (!firstRows.isEmpty()
                    && row.cells().size() > firstRows.getFirst().cells().size()
                    && numbersIn(row) > numbersIn(firstRows.getFirst())) {
                throw new CellException(
                        "\"" + String.join(",", row.cells()) + "\" has more numbers than the first row");
            }
        } else if (row.cells().size() > header.size()
                && Cells.isNumber(row.cell(column + 1))
                && !hasSplitTextAfter(row, column)) {
            throw new CellException("\"" + String.join(",", row.cells()) + "\" has more cells than the header;"
                    + " if a number has a comma, put it in quotes");
        }
    }

    /** One column with commas in its numbers looks like several. A header of one name, or a row of one, tells. */
    static boolean fillOneColumn(List<Row> data, boolean headed) {
        return data.stream()
                        .allMatch(row -> row.cells().size() == 1
                                || NumberReader.isNumber(Cells.plain(String.join(",", row.cells()))))
                && (headed || data.stream().anyMatch(row -> row.cells().size() == 1));
    }

    private static boolean hasSplitTextAfter(Row row, int column) {
        return IntStream.range(column + 2, row.cells().size())
                .anyMatch(at -> !Cells.isNumber(row.cell(at - 1)) && !Cells.isNumber(row.cell(at)));
    }

    private static long numbersIn(Row row) {
        return row.cells().stream().filter(Cells::isNumber).count();
    }
}

package dev.nudge.models.queueing.table;

import dev.nudge.text.Row;
import dev.nudge.text.cell.Cells;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds where the data start among a file's first rows, which may have titles, a header and units above them. */
final class Layout {
    private static final Pattern UNIT = Pattern.compile("(?i)[(\\[]?(-+|[nuµμm]?s|secs?|seconds|min|minutes|h)[)\\]]?");
    private static final Pattern TOTAL = Pattern.compile("(?i)(grand |sub-?)?totals?:?([;|\t].*)?");

    /** Labels that could also name a sample, and so count only at the foot. */
    private static final Pattern SUMMARY = Pattern.compile(TOTAL + "|(sum|summe|gesamt|average|avg|mean|mittelwert):?");

    private Layout() {}

    static boolean isUnits(Row row) {
        return !row.isBlank()
                && row.cells().stream()
                        .allMatch(cell -> cell.isEmpty() || UNIT.matcher(cell).matches());
    }

    static boolean isTotal(Row row) {
        return isLabelled(row, TOTAL);
    }

    static boolean isSummary(Row row) {
        return isLabelled(row, SUMMARY);
    }

    static int columnNamed(List<String> header, String name) {
        int exact = header.indexOf(name);
        return exact >= 0
                ? exact
                : IntStream.range(0, header.size())
                        .filter(column -> header.get(column).equalsIgnoreCase(name))
                        .findFirst()
                        .orElse(-1);
    }

    /** The index of the row below the header that has a name. A title above the header may be the same word. */
    static OptionalInt belowHeader(List<Row> rows, String name) {
        return IntStream.rangeClosed(1, rows.size())
                .filter(row -> columnNamed(rows.get(row - 1).cells(), name) >= 0)
                .filter(row -> row == rows.size() || columnNamed(rows.get(row).cells(), name) < 0)
                .findFirst();
    }

    /**
     * The index of the first row of data, where no header is known. Titles may hold dates and times too, so the last row shows
     * what to look for.
     *
     * @param timestamps whether those mark the data if there are any, as they do in a log
     */
    static int firstOfData(List<Row> rows, boolean timestamps) {
        Row last = rows.reversed().stream()
                .filter(row -> !isSummary(row) && has(row, Cells::isValue))
                .findFirst()
                .orElse(new Row(0, List.of()));
        int[] stamped = IntStream.range(0, last.cells().size())
                .filter(column -> Cells.isTimestamp(last.cell(column)))
                .toArray();
        if (timestamps && stamped.length > 0) {
            int top = 0;
            while (rows.get(top) != last && isTitle(rows.get(top), rows.get(top + 1), stamped, last)) {
                top++;
            }
            return top;
        }
        Predicate<String> value = has(last, Cells::isNumber) ? Cells::isNumber : Cells::isValue;
        return (int) rows.stream()
                .takeWhile(row -> !has(row, value.or(Cells::isFailedMeasurement)))
                .count();
    }

    /** A title has no timestamp where the last row has, or only a date where the log has times too. Nor has it the same numbers. */
    private static boolean isTitle(Row row, Row next, int[] columns, Row last) {
        boolean numbersAlike = has(last, Cells::isNumber)
                && row.cells().size() == last.cells().size()
                && IntStream.range(0, last.cells().size())
                        .allMatch(column -> Cells.isNumber(row.cell(column)) == Cells.isNumber(last.cell(column)));
        return !numbersAlike
                && IntStream.of(columns).allMatch(column -> {
                    String cell = row.cell(column);
                    return Cells.isTimestamp(cell)
                            ? has(last, each -> each.contains(":"))
                                    && !cell.contains(":")
                                    && !Cells.isTimestamp(next.cell(column))
                            : !Cells.isFailedMeasurement(cell);
                });
    }

    private static boolean has(Row row, Predicate<String> cell) {
        return row.cells().stream().anyMatch(cell);
    }

    private static boolean isLabelled(Row row, Pattern label) {
        for (String cell : row.cells()) {
            if (!cell.isEmpty()) {
                return Character.isLetter(cell.charAt(0)) && label.matcher(cell).matches();
            }
        }
        return false;
    }
}

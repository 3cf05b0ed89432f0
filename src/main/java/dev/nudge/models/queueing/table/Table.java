package dev.nudge.models.queueing.table;

import dev.nudge.InputException;
import dev.nudge.text.Headers;
import dev.nudge.text.InputFile;
import dev.nudge.text.Row;
import dev.nudge.text.Rows;
import dev.nudge.text.Suggestions;
import dev.nudge.text.TextFiles;
import dev.nudge.text.cell.CellException;
import dev.nudge.text.cell.NumberReader;
import dev.nudge.text.cell.TimeUnitName;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The columns and rows of a log or of samples. Only the first rows are kept, from which its layout is told. */
public final class Table {
    static final int FIRST_ROWS = 1000;

    /** A column by its position from 1, as awk writes it. */
    private static final Pattern POSITION = Pattern.compile("\\$[1-9]\\d{0,3}");

    /** The columns that JMeter and Gatling give in milliseconds. */
    private static final List<String> IN_MILLISECONDS =
            List.of("timestamp", "start", "end", "elapsed", "latency", "idletime", "connect");

    private final InputFile file;
    private final Format format;
    private final List<Row> head;

    /** The index in {@link #head} of the row below the header, and of the first row of data, which is below any units. */
    private final int belowHeader;

    private final int top;
    private final List<String> header;

    /** Whether there is one column, whose numbers have been split at their commas. */
    private final boolean split;

    private final List<Row> firstRows;

    private Table(InputFile file, Format format, List<Row> head, int belowHeader) {
        this.file = file;
        this.format = format;
        this.head = head;
        this.belowHeader = belowHeader;
        this.header =
                belowHeader == 0 ? format.header() : head.get(belowHeader - 1).cells();
        this.top = belowHeader
                + (int) head.stream()
                        .skip(belowHeader)
                        .takeWhile(row -> hasOwnLayout() && Layout.isUnits(row))
                        .count();
        List<Row> data = head.stream()
                .skip(top)
                .filter(row -> !hasOwnLayout() || !Layout.isSummary(row))
                .toList();
        this.split = format.commas() && header.size() <= 1 && SplitNumbers.fillOneColumn(data, !header.isEmpty());
        this.firstRows =
                data.stream().filter(row -> !row.isBlank()).map(this::rejoined).toList();
    }

    /**
     * Opens a file.
     *
     * @param names the columns that will be asked for, which show the header
     * @param isLog whether timestamps mark the rows of data, if there are any
     */
    public static Table open(Path path, List<String> names, boolean isLog) {
        try {
            InputFile file = new InputFile(path);
            Format format = Format.of(file);
            List<Row> head = new ArrayList<>();
            try (Rows rows = format.opener().open()) {
                for (Row row = rows.next(); row != null && head.size() < FIRST_ROWS; row = rows.next()) {
                    head.add(row);
                }
            }
            return new Table(file, format, head, format.header().isEmpty() ? belowHeader(head, names, isLog) : 0);
        } catch (IOException failure) {
            throw TextFiles.unreadable(path, failure);
        }
    }

    /** Whether cells are the header of HdrHistogram's table of percentiles. */
    public static boolean isPercentileHeader(List<String> cells) {
        return cells.size() >= 3
                && String.join(" ", cells.subList(0, 3)).equalsIgnoreCase("Value Percentile TotalCount");
    }

    /**
     * The same table, but with the rows that were taken for a header or titles only because their cell in a column is empty.
     *
     * @param always whether to count a short row that has no header above it, which could also be a title
     */
    public Table withEmptyCellsIn(int column, boolean always) {
        int first = belowHeader;
        while (first > 0 && head.get(first - 1).cell(column).isEmpty()) {
            first--;
        }
        int width = columns(_ -> true).length;
        int least = Math.max(2, column == width - 1 ? width - 1 : width);
        boolean areData = first > 0
                || always
                || head.stream().limit(belowHeader).allMatch(row -> row.cells().size() >= least);
        return first < belowHeader && areData ? new Table(file, format, head, first) : this;
    }

    public Path path() {
        return file.path();
    }

    /** A reader for a column of its numbers. {@code what} names one of them in a message. */
    public NumberReader numbers(String what) {
        return new NumberReader(what, path().toString(), format.delimiter() == ';');
    }

    /** The names of the columns; none if there is no header. */
    public List<String> header() {
        return header;
    }

    /** The first rows of data. */
    public List<Row> firstRows() {
        return firstRows;
    }

    /** The column that has a header, or a position such as {@code $2}. */
    public int column(String name) {
        int column = Layout.columnNamed(header, name);
        if (column < 0 && POSITION.matcher(name).matches()) {
            return Integer.parseInt(name.substring(1)) - 1;
        }
        if (column < 0) {
            List<String> names = header.stream().filter(cell -> !cell.isEmpty()).toList();
            throw new InputException(path() + ": there is no column \"" + name + "\""
                    + (names.isEmpty()
                            ? ", and no header; give its position, as $2 for the second"
                            : Suggestions.hint(name, names)));
        }
        if (header.lastIndexOf(header.get(column)) != column) {
            throw new InputException(path() + ": several columns are headed \"" + name + "\"; give the position, as $"
                    + (column + 1) + " for the first of them");
        }
        return column;
    }

    /** A column's header, or else its position. */
    public String nameOf(int column) {
        return column < header.size() && !header.get(column).isEmpty() ? header.get(column) : "$" + (column + 1);
    }

    /** Whether a column's header matches a pattern, once it is in small letters with a space between its words. */
    public boolean isHeaded(int column, Pattern words) {
        return words.matcher(Headers.words(nameOf(column))).matches();
    }

    /** The columns that pass a test. */
    public int[] columns(IntPredicate test) {
        int width = firstRows.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
        return IntStream.range(0, width).filter(test).toArray();
    }

    /** What names a column's unit of time, if anything does: its row of units, its header, or the file's format. */
    public Optional<String> unitLabel(int column) {
        List<String> words = header.stream()
                .map(name -> Headers.words(name).replace(" ", ""))
                .toList();
        boolean ofLoadTest = header.equals(GatlingRows.HEADER) || words.containsAll(List.of("timestamp", "elapsed"));
        // JMeter can be told to write its stamps in other ways.
        if (ofLoadTest
                && column < words.size()
                && IN_MILLISECONDS.contains(words.get(column))
                && (!words.get(column).equals("timestamp")
                        || firstRows.stream().anyMatch(row -> row.cell(column).matches("\\d{13}")))) {
            return Optional.of(nameOf(column) + " (ms)");
        }
        return Stream.concat(
                        head.subList(Math.max(0, belowHeader - 2), top).reversed().stream()
                                .map(row -> row.cell(column)),
                        Stream.of(nameOf(column)))
                .filter(label -> TimeUnitName.endOf(label).isPresent())
                .findFirst();
    }

    public Optional<TimeUnitName> unitOf(int column) {
        return unitLabel(column).flatMap(TimeUnitName::endOf);
    }

    /** Whether a row has more cells than the header, as it does if a decimal comma has split one. */
    public boolean hasExtraCell(Row row) {
        return format.commas() && !header.isEmpty() && row.cells().size() > header.size();
    }

    /** The cell of a column of numbers. It fails if an unquoted comma may have cut the number short. */
    public String number(Row row, int column) {
        if (format.commas()) {
            SplitNumbers.requireWhole(row, column, header, firstRows);
        }
        return row.cell(column);
    }

    /** Gives an action each of {@link #firstRows}, and adds the place to any {@link CellException}. */
    public void forFirstRows(Consumer<Row> action) {
        firstRows.forEach(row -> apply(action, row));
    }

    /** As {@link #forFirstRows}, for every row of data. Totals are none, and nor are sums and averages at the foot. */
    public void forEachRow(Consumer<Row> action) {
        try (Rows rows = format.opener().open()) {
            for (int above = 0; above < top; above++) {
                rows.next();
            }
            List<Row> perhapsFoot = new ArrayList<>();
            boolean wide =
                    !split && firstRows.stream().anyMatch(row -> row.cells().size() > 1);
            for (Row row = rows.next(); row != null; row = rows.next()) {
                if (wide && row.isBlank()) {
                    continue;
                }
                if (!hasOwnLayout() || !Layout.isSummary(row)) {
                    perhapsFoot.forEach(held -> apply(action, rejoined(held)));
                    perhapsFoot.clear();
                    apply(action, rejoined(row));
                } else if (!Layout.isTotal(row)) {
                    perhapsFoot.add(row);
                }
            }
        } catch (IOException failure) {
            throw TextFiles.unreadable(path(), failure);
        }
    }

    public InputException error(Row row, String cause) {
        return new InputException(path() + ":" + row.line() + ": " + cause);
    }

    private static int belowHeader(List<Row> head, List<String> names, boolean isLog) {
        int unnamed = Layout.firstOfData(head, isLog);
        for (int row = 0; row < head.size(); row++) {
            if (isPercentileHeader(head.get(row).cells())) {
                return row + 1;
            }
        }
        return names.stream()
                .flatMapToInt(name -> Layout.belowHeader(head, name).stream())
                .findFirst()
                .orElse(unnamed > 1 && isUnitsBelowHeader(head, unnamed - 1) ? unnamed - 1 : unnamed);
    }

    /** Units may be the header themselves, below a shorter title. */
    private static boolean isUnitsBelowHeader(List<Row> head, int row) {
        return Layout.isUnits(head.get(row))
                && head.get(row - 1).cells().size() >= head.get(row).cells().size();
    }

    private boolean hasOwnLayout() {
        return format.header().isEmpty();
    }

    private void apply(Consumer<Row> action, Row row) {
        try {
            action.accept(row);
        } catch (CellException fault) {
            throw error(row, String.valueOf(fault.getMessage()));
        }
    }

    private Row rejoined(Row row) {
        return split && row.cells().size() > 1 ? new Row(row.line(), List.of(String.join(",", row.cells()))) : row;
    }
}

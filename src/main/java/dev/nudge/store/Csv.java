package dev.nudge.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.SequencedSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A table in the form of RFC 4180, whose columns are some that name each row, such as the varied parameters, and then whatever any row has. */
public final class Csv {
    private static final Pattern FORMULA = Pattern.compile("[\t\r]|[\\s\\p{Z}]*[-=+@＝＋－＠]");
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

    /** Spreadsheets in some countries split at semicolons, which would start a new cell past the formula guard. */
    private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\t\r\n]|^ | $");

    private final List<String> parameters;
    private final SequencedSet<String> columns = new LinkedHashSet<>();
    private final List<Row> rows = new ArrayList<>();

    public Csv(List<String> parameters, String... firstColumns) {
        this.parameters = parameters;
        columns.addAll(List.of(firstColumns));
    }

    /** One line of the table. */
    public final class Row {
        private final List<String> point;
        private final Map<String, Object> cells = new HashMap<>();

        private Row(List<String> point) {
            this.point = point;
        }

        /** Fills a cell. If users' names make two columns the same, the second gains an underscore. */
        public Row put(String column, Object value) {
            if (cells.putIfAbsent(column, value) != null) {
                return put(column + "_", value);
            }
            columns.add(column);
            return this;
        }
    }

    public Row addRow(List<String> point) {
        rows.add(new Row(point));
        return rows.getLast();
    }

    public void moveToEnd(String column) {
        columns.addLast(column);
    }

    public void writeTo(OutputStream out) throws IOException {
        Stream<String> named = parameters.stream().map(name -> columns.contains(name) ? "parameters." + name : name);
        writeLine(Stream.concat(named, columns.stream()), out);
        for (Row row : rows) {
            Stream<Object> cells = columns.stream().map(column -> row.cells.getOrDefault(column, ""));
            writeLine(Stream.concat(row.point.stream(), cells), out);
        }
    }

    public static String cell(Object value) {
        return switch (value) {
            case Double real when real.isNaN() -> "";
            case Double real when Double.isFinite(real) -> decimal(real);
            case Long _, Integer _, Boolean _ -> value.toString();
            default -> text(value.toString());
        };
    }

    private static void writeLine(Stream<?> cells, OutputStream out) throws IOException {
        out.write(cells.map(Csv::cell).collect(joining(",", "", "\n")).getBytes(UTF_8));
    }

    /** The shortest digits that read back as the same number, with an exponent only where zeros would pile up. */
    private static String decimal(double real) {
        double size = Math.abs(real);
        return size == 0 || (size >= 1e-7 && size < 1e15)
                ? BigDecimal.valueOf(real).stripTrailingZeros().toPlainString()
                : Double.toString(real);
    }

    /** A spreadsheet would run a cell that starts like a formula, quoted or not. An apostrophe stops it. */
    private static String text(String text) {
        boolean formula =
                FORMULA.matcher(text).lookingAt() && !NUMBER.matcher(text).matches();
        String inert = formula ? "'" + text : text;
        return NEEDS_QUOTES.matcher(inert).find() ? '"' + inert.replace("\"", "\"\"") + '"' : inert;
    }
}

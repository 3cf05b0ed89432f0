package dev.nudge.models.queueing.csv;

import dev.nudge.InputException;
import dev.nudge.models.queueing.document.Node;
import dev.nudge.text.Suggestions;
import dev.nudge.text.TextFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** The rows of a CSV file that are not empty, whether it is split by commas, semicolons, tabs or bars. */
record CsvFile(Path path, char delimiter, List<Row> rows) {
    private static final int MOST_BYTES = 64 << 20;
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d[\\d.,]*|[.,]\\d+)([eE][-+]?\\d{1,3})?");
    private static final Pattern UNIT = Pattern.compile("(?i)[(\\[]?(-+|[nuµμm]?s|secs?|seconds|min|minutes|h)[)\\]]?");
    private static final Pattern TOTAL = Pattern.compile("(?i)(grand |sub-?)?totals?:?");

    /** Labels that could also name a sample, and so count only at the foot. */
    private static final Pattern SUMMARY = Pattern.compile(TOTAL + "|(sum|summe|gesamt|average|avg|mean|mittelwert):?");

    private static final Pattern FAILED_MEASUREMENT = Pattern.compile(
            "(?i)nan|-?inf(inity)?|n/?a|null|#(n/a|\\S+[!?])|(about |[~<>] ?)\\d.*|\\d[\\d.,]* ?[nuµμm]?s");
    private static final Pattern LEADING_ERROR = Pattern.compile("(?m)^#(N/A|[A-Z/0]+[!?])");
    private static final Pattern FULL_WIDTH_NUMBER = Pattern.compile("[０-９．，：／＋－ .,:/+T-]*[０-９].*");
    private static final Pattern HINT = Pattern.compile("sep=(.)\n");

    record Row(long line, List<String> cells) {
        String cell(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }

        int columnNamed(String name) {
            return IntStream.range(0, cells.size())
                    .filter(column -> cells.get(column).equalsIgnoreCase(name))
                    .findFirst()
                    .orElse(-1);
        }

        String label() {
            return cells.stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("");
        }

        boolean consistsOf(Pattern pattern) {
            return cells.stream()
                    .allMatch(cell -> cell.isEmpty() || pattern.matcher(cell).matches());
        }

        int[] numeric() {
            return IntStream.range(0, cells.size())
                    .filter(column -> NUMBER.matcher(cells.get(column)).matches())
                    .toArray();
        }
    }

    /** A line that starts with {@code #} is a comment, even if that is a spreadsheet's error. */
    static CsvFile read(Path path) {
        return parse(path, TextFiles.read(path, MOST_BYTES));
    }

    /** As {@link #read}, but a line that starts with a spreadsheet's error is a row. */
    static CsvFile readKeepingErrors(Path path) {
        return parse(
                path, LEADING_ERROR.matcher(TextFiles.read(path, MOST_BYTES)).replaceAll("\"$0\""));
    }

    private static CsvFile parse(Path path, String text) {
        char delimiter = delimiterOf(text);
        return new CsvFile(path, delimiter, rows(path, text, delimiter));
    }

    /** Whether a cell is what a failed measurement leaves in place of a value. */
    static boolean isFailedMeasurement(String cell) {
        return FAILED_MEASUREMENT.matcher(cell).matches();
    }

    /** The rows from an index on, less those of units, totals and averages. */
    List<Row> dataFrom(int top) {
        int end = rows.size();
        while (end > top && SUMMARY.matcher(rows.get(end - 1).label()).matches()) {
            end--;
        }
        return rows.subList(top, end).stream()
                .dropWhile(row -> row.consistsOf(UNIT))
                .filter(row -> !TOTAL.matcher(row.label()).matches())
                .toList();
    }

    /** The index of the first row that has a number, or a failed measurement in place of one. */
    int firstWithNumbers() {
        return (int) rows.stream()
                .takeWhile(row ->
                        row.numeric().length == 0 && row.cells().stream().noneMatch(CsvFile::isFailedMeasurement))
                .count();
    }

    /** The index of the row below the header that has a name. */
    int belowHeader(String name) {
        List<String> names = rows.stream()
                .limit(firstWithNumbers())
                .flatMap(row -> row.cells().stream())
                .filter(cell -> !Timestamp.resembles(cell))
                .toList();
        // A title above the header may be the same word.
        return IntStream.rangeClosed(1, rows.size())
                .filter(row -> rows.get(row - 1).columnNamed(name) >= 0)
                .filter(row -> row == rows.size() || rows.get(row).columnNamed(name) < 0)
                .findFirst()
                .orElseThrow(() -> new InputException(
                        path + ": there is no column \"" + name + "\"" + Suggestions.hint(name, names)));
    }

    /** Fails if what was taken for a header is really the first row of data, with its cell in a column left empty. */
    void requireNoGapAbove(Row first, int column) {
        int index = rows.indexOf(first);
        if (index >= 2
                && rows.get(index - 1).cell(column).isEmpty()
                && !rows.get(index - 2).cell(column).isEmpty()) {
            throw error(
                    rows.get(index - 1), "this row has no time; if it is a header, name the column with \"column\"");
        }
    }

    Node.Scalar cell(Row row, int column) {
        return new Node.Scalar(path + ":" + row.line(), row.cell(column));
    }

    InputException error(Row row, String cause) {
        return new InputException(path + ":" + row.line() + ": " + cause);
    }

    private static String withPlainDigits(String cell) {
        return FULL_WIDTH_NUMBER.matcher(cell).matches() ? Normalizer.normalize(cell, Normalizer.Form.NFKC) : cell;
    }

    private static char delimiterOf(String text) {
        Matcher hint = HINT.matcher(text);
        if (hint.lookingAt()) {
            return hint.group(1).charAt(0);
        }
        String last = text.strip().substring(text.strip().lastIndexOf('\n') + 1).replaceAll("\"[^\"]*\"", "");
        return last.contains(";")
                ? ';'
                : last.contains("\t") ? '\t' : last.contains("|") ? '|' : text.contains(";\n") ? ';' : ',';
    }

    private static List<Row> rows(Path file, String text, char delimiter) {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(true)
                .setTrailingData(true)
                .setCommentMarker('#')
                .get();
        List<Row> rows = new ArrayList<>();
        try (CSVParser parser = CSVParser.parse(text, format)) {
            for (CSVRecord record : parser) {
                List<String> cells = new ArrayList<>(record.stream()
                        .map(String::strip)
                        .map(CsvFile::withPlainDigits)
                        .map(SampleNumbers::withoutSpacing)
                        .toList());
                while (!cells.isEmpty() && cells.getLast().isEmpty()) {
                    cells.removeLast();
                }
                if (!cells.isEmpty()) {
                    rows.add(new Row(parser.getCurrentLineNumber(), cells));
                }
            }
        } catch (IOException | UncheckedIOException malformed) {
            throw new InputException(file + ": not valid CSV: " + malformed.getMessage(), malformed);
        }
        return rows;
    }
}

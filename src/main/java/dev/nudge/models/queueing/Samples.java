package dev.nudge.models.queueing;

import dev.nudge.InputException;
import dev.nudge.text.Suggestions;
import dev.nudge.text.TextFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * A column of numbers in a CSV file, as spreadsheets save them: under titles and a header, split by commas, semicolons or
 * tabs, with decimal points or commas, and perhaps rows of units and totals. Whatever could be read in two ways is refused.
 */
final class Samples {
    private static final int MOST_BYTES = 64 << 20;
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d[\\d.,]*|[.,]\\d+)([eE][-+]?\\d{1,3})?");
    private static final Pattern UNIT = Pattern.compile("(?i)[(\\[]?(-+|[nuµμm]?s|secs?|seconds|min|minutes|h)[)\\]]?");
    private static final Pattern TOTAL = Pattern.compile("(?i)(grand |sub-?)?totals?:?");

    /** Labels that could also name a sample, and so count only at the foot. */
    private static final Pattern SUMMARY = Pattern.compile(TOTAL + "|(sum|summe|gesamt|average|avg|mean|mittelwert):?");

    private static final Pattern FAILED_MEASUREMENT = Pattern.compile(
            "(?i)nan|-?inf(inity)?|n/?a|null|#(n/a|\\S+[!?])|(about |[~<>] ?)\\d.*|\\d[\\d.,]* ?[nuµμm]?s");
    private static final Pattern HINT = Pattern.compile("sep=(.)\n");

    private record Row(long line, List<String> cells) {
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

    /** The samples of one column. It has no {@code equals} of its own, so that a set of columns is cheap. */
    static final class Column {
        private final Path file;
        private final List<String> labels;
        private final double[] values;

        /** {@code labels} are the column's cells in the row of units and in the header. */
        private Column(Path file, List<String> labels, double[] values) {
            this.file = file;
            this.labels = labels;
            this.values = values;
        }

        double[] values() {
            return values;
        }

        /** A warning, if the column is labelled with a unit of time other than the network's. */
        Optional<String> unitWarning(String unit) {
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

    private final Path file;

    private Samples(Path file) {
        this.file = file;
    }

    /** The values of the column that has a header, or if that is empty of the only column of numbers. */
    static Column read(Path file, String column) {
        return new Samples(file).read(TextFiles.read(file, MOST_BYTES), column);
    }

    private Column read(String text, String name) {
        List<Row> rows = rows(text, delimiterOf(text));
        int top = name.isEmpty() ? firstOfData(rows) : belowHeader(rows, name);
        List<String> header = top == 0 ? List.of() : rows.get(top - 1).cells();
        int end = rows.size();
        while (end > top && SUMMARY.matcher(rows.get(end - 1).label()).matches()) {
            end--;
        }
        List<Row> data = rows.subList(top, end).stream()
                .dropWhile(row -> row.consistsOf(UNIT))
                .filter(row -> !TOTAL.matcher(row.label()).matches())
                .toList();
        if (data.isEmpty()) {
            throw noNumbers();
        }
        long firstLine = data.getFirst().line();
        if (header.size() <= 1 && isSplitByCommasInNumbers(text, data, !header.isEmpty())) {
            data = data.stream()
                    .map(row -> new Row(row.line(), List.of(String.join(",", row.cells()))))
                    .toList();
        }
        int column = name.isEmpty() ? onlyColumnOf(data) : rows.get(top - 1).columnNamed(name);
        List<String> labels = rows.subList(Math.max(0, top - 2), end).stream()
                .takeWhile(row -> row.line() < firstLine)
                .map(row -> row.cell(column))
                .toList()
                .reversed();
        List<Node.Scalar> cells = data.stream()
                .map(row -> new Node.Scalar(file + ":" + row.line(), row.cell(column)))
                .toList();
        if (header.size() <= 1 && delimiterOf(text) == ',') {
            requireUnsplit(data);
        }
        return new Column(file, labels, SampleNumbers.read(cells));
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

    private List<Row> rows(String text, char delimiter) {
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

    /** One column with commas in its numbers looks like several. A header of one name, or a row of one, tells. */
    private static boolean isSplitByCommasInNumbers(String text, List<Row> data, boolean headed) {
        return delimiterOf(text) == ','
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
                throw error(row, "\"" + String.join(",", row.cells()) + "\" has more numbers than the first row");
            }
        }
    }

    /** The first row that has a number, or that has what a failed measurement leaves in place of one. */
    private static int firstOfData(List<Row> rows) {
        return (int) rows.stream()
                .takeWhile(row -> row.numeric().length == 0
                        && row.cells().stream().noneMatch(FAILED_MEASUREMENT.asMatchPredicate()))
                .count();
    }

    private int belowHeader(List<Row> rows, String name) {
        List<String> names = rows.stream()
                .limit(firstOfData(rows))
                .flatMap(row -> row.cells().stream())
                .toList();
        // A title above the header may be the same word.
        return IntStream.rangeClosed(1, rows.size())
                .filter(row -> rows.get(row - 1).columnNamed(name) >= 0)
                .filter(row -> row == rows.size() || rows.get(row).columnNamed(name) < 0)
                .findFirst()
                .orElseThrow(() -> new InputException(
                        file + ": there is no column \"" + name + "\"" + Suggestions.hint(name, names)));
    }

    private int onlyColumnOf(List<Row> data) {
        Row first = data.stream()
                .filter(row -> row.numeric().length > 0)
                .findFirst()
                .orElseThrow(this::noNumbers);
        if (first.numeric().length > 1) {
            throw error(
                    first,
                    "there are several columns of numbers. Choose one by its header with \"column\"; or, if"
                            + " these are decimal commas, put a header of one name above them");
        }
        return first.numeric()[0];
    }

    private InputException noNumbers() {
        return new InputException(file + ": there is no row of numbers");
    }

    private InputException error(Row row, String cause) {
        return new InputException(file + ":" + row.line() + ": " + cause);
    }
}

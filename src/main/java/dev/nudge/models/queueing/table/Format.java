package dev.nudge.models.queueing.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nudge.InputException;
import dev.nudge.text.CsvRows;
import dev.nudge.text.InputFile;
import dev.nudge.text.Rows;
import dev.nudge.text.SpacedRows;
import dev.nudge.text.TextFiles;
import dev.nudge.text.cell.Cells;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * How a file is turned into rows, told from its content and never from its name.
 *
 * @param header the names of the columns if the format fixes them; empty if the file may have a header of its own
 * @param delimiter between the cells, if it is CSV
 */
record Format(Opener opener, List<String> header, char delimiter) {
    private static final char NONE = ' ';

    /** Text has at most a few kinds of control character, such as tabs and line ends. */
    private static final int MOST_CONTROLS = 7;

    /** Starts at the first row. */
    interface Opener {
        Rows open() throws IOException;
    }

    static Format of(InputFile file) throws IOException {
        String magic;
        try (InputStream bytes = file.bytes()) {
            magic = new String(bytes.readNBytes(TextFiles.HEAD), ISO_8859_1);
        }
        if (GatlingBinaryRows.starts(magic)) {
            return new Format(() -> new GatlingBinaryRows(file), GatlingRows.HEADER, NONE);
        }
        List<String> lines =
                file.firstLines().stream().filter(line -> !line.isBlank()).toList();
        String first = lines.isEmpty() ? "" : lines.getFirst().strip();
        requireText(file, magic, lines);
        if (JsonRows.starts(lines)) {
            List<String> keys = JsonRows.keys(file);
            return new Format(() -> new JsonRows(file, keys), keys, NONE);
        }
        if (first.matches("<(\\?xml|testResults).*")) {
            return new Format(() -> new JmeterXmlRows(file), JmeterXmlRows.HEADER, NONE);
        }
        if (lines.stream().anyMatch(GatlingRows::isRunRecord)) {
            return new Format(() -> new GatlingRows(file), GatlingRows.HEADER, NONE);
        }
        List<String> filled =
                lines.stream().filter(line -> !line.startsWith("#")).toList();
        if (most(filled, ServerLogRows::isAccessLine)) {
            return new Format(() -> new SpacedRows(file.text()), ServerLogRows.accessHeader(filled), NONE);
        }
        if (most(filled, ServerLogRows::isMessageLine)) {
            return new Format(() -> new ServerLogRows(file), ServerLogRows.HEADER, NONE);
        }
        Optional<Character> delimiter = CsvRows.delimiterOf(lines);
        if (filled.stream().anyMatch(line -> Table.isPercentileHeader(SpacedRows.split(line)))
                || (delimiter.isEmpty() && most(filled, Format::hasSpacedValues))) {
            return new Format(() -> new SpacedRows(file.text()), List.of(), NONE);
        }
        char between = delimiter.orElse(',');
        return new Format(() -> new CsvRows(file.path(), file.text(), between), List.of(), between);
    }

    /** Whether commas part the cells, and so may have split a number. */
    boolean commas() {
        return delimiter == ',';
    }

    private static void requireText(InputFile file, String magic, List<String> lines) {
        if (lines.stream().anyMatch(line -> line.contains("Interval_Compressed_Histogram"))) {
            throw new InputException(file.path() + " is an HdrHistogram interval log; give its percentile table, the"
                    + " .hgrm file that HistogramLogProcessor writes");
        }
        String kind = magic.startsWith("PK\3\4")
                ? "a spreadsheet's workbook or a zip archive"
                : magic.startsWith("PAR1") ? "a Parquet file" : "a binary file";
        long controls = magic.chars().filter(each -> each < ' ').distinct().count();
        if (magic.matches("(?s)(PK\3\4|PAR1).*")
                || (controls > MOST_CONTROLS
                        && TextFiles.detect(magic.getBytes(ISO_8859_1))
                                .charset()
                                .equals(UTF_8))) {
            throw new InputException(file.path() + " is " + kind + "; save its table as CSV");
        }
    }

    private static boolean hasSpacedValues(String line) {
        List<String> cells = SpacedRows.split(line);
        return cells.size() > 1
                && !Cells.isValue(line.strip())
                && !Cells.isFailedMeasurement(line.strip())
                && cells.stream().anyMatch(Cells::isValue);
    }

    private static boolean most(List<String> lines, Predicate<String> test) {
        return 2 * lines.stream().filter(test).count() > lines.size();
    }
}

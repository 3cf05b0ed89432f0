package dev.nudge.text;

import de.siegmar.fastcsv.reader.CommentStrategy;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import dev.nudge.InputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The one reader of CSV. It strips cells, drops the empty ones at the end of a row, and leaves out empty rows and comments.
 * A comment starts with {@code #}, unless that is a spreadsheet's error such as {@code #N/A}.
 */
public final class CsvRows implements Rows {
    private static final Pattern HINT = Pattern.compile("sep=.");
    private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|[A-Z/0]+[!?])");
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");
    private static final Pattern COMMA_BESIDE_TEXT = Pattern.compile("(?<!\\d),|,(?!\\d)");

    private static final Pattern QUOTED_CELL = Pattern.compile("(?m)(?<=^|[,;|\t])\"[^\"]*\"");
    private static final int PEEKED = 1 << 16;

    private final Path file;
    private final char delimiter;
    private final CsvReader<CsvRecord> reader;
    private final Iterator<CsvRecord> records;
    private long line;

    // FastCSV deprecates text after a closing quote, but logs have it, and refusing them would break files that ran.
    @SuppressWarnings("removal")
    public CsvRows(Path file, Reader text, char delimiter) throws IOException {
        BufferedReader buffered = new BufferedReader(text);
        String start = peek(buffered);
        // The parser allows either spaces before a quote or text after one.
        boolean padded = Pattern.compile("(?m)(^|\\Q" + delimiter + "\\E) +\"")
                .matcher(QUOTED_CELL.matcher(start).replaceAll(""))
                .find();
        this.file = file;
        this.delimiter = delimiter;
        this.reader = CsvReader.builder()
                .fieldSeparator(delimiter)
                .commentStrategy(hasNumberSigns(start.lines().toList()) ? CommentStrategy.NONE : CommentStrategy.READ)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .trimWhitespacesAroundQuotes(padded)
                .allowExtraCharsAfterClosingQuote(!padded)
                .allowUnclosedQuote(false)
                .ofCsvRecord(buffered);
        this.records = reader.iterator();
    }

    /**
     * The semicolon, tab, bar or comma that parts the cells of a file's first lines, if any does. Commas are also found in
     * numbers and titles, so they come last, unless every line has the same number of them and some line lacks the other.
     */
    public static Optional<Character> delimiterOf(List<String> lines) {
        if (!lines.isEmpty() && HINT.matcher(lines.getFirst()).matches()) {
            return Optional.of(lines.getFirst().charAt("sep=".length()));
        }
        boolean signs = hasNumberSigns(lines);
        List<String> bare = lines.stream()
                .filter(line -> !line.isBlank() && (signs || !line.startsWith("#")))
                .map(line -> QUOTED.matcher(line).replaceAll("q").strip())
                .toList();
        long withCommas = bare.stream().filter(line -> line.contains(",")).count();
        boolean evenCommas = withCommas == bare.size()
                && bare.stream()
                                .map(line -> line.split(",", -1).length)
                                .distinct()
                                .count()
                        == 1
                && bare.stream().skip(1).anyMatch(COMMA_BESIDE_TEXT.asPredicate());
        for (char other : new char[] {';', '\t', '|'}) {
            long with = bare.stream().filter(line -> line.indexOf(other) >= 0).count();
            boolean prevails = evenCommas ? with == bare.size() : with >= withCommas || 2 * with > bare.size();
            if (with > 0 && prevails) {
                return Optional.of(other);
            }
        }
        return withCommas > 0 ? Optional.of(',') : Optional.empty();
    }

    @Override
    public @Nullable Row next() throws IOException {
        try {
            while (records.hasNext()) {
                CsvRecord record = records.next();
                line = record.getStartingLineNumber();
                List<String> cells = stripped(record.isComment() ? cellsOfError(record) : record.getFields());
                if (!cells.isEmpty() && !(line == 1 && cells.getFirst().startsWith("sep="))) {
                    return new Row(line, cells);
                }
            }
            return null;
        } catch (UncheckedIOException failure) {
            throw failure.getCause();
        } catch (CsvParseException malformed) {
            Throwable cause = malformed.getCause() == null ? malformed : malformed.getCause();
            throw new InputException(
                    file + ":" + (line + 1) + ": not valid CSV; check the quotes from this line on. "
                            + cause.getMessage(),
                    malformed);
        }
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }

    private static String peek(BufferedReader text) throws IOException {
        char[] start = new char[PEEKED];
        text.mark(PEEKED);
        int length = Math.max(0, text.read(start));
        text.reset();
        return new String(start, 0, length);
    }

    /** Whether most lines start as a ticket's number does, with {@code #101}, and so are no comments. */
    private static boolean hasNumberSigns(List<String> lines) {
        return 2 * lines.stream().filter(line -> line.matches("#\\d+[,;|\t].*")).count() >= Math.max(2, lines.size());
    }

    private List<String> cellsOfError(CsvRecord comment) {
        String text = "#" + comment.getField(0);
        return SPREADSHEET_ERROR.matcher(text).lookingAt()
                ? CsvReader.builder()
                        .fieldSeparator(delimiter)
                        .ofSingleCsvRecord(text)
                        .getFields()
                : List.of();
    }

    /** The parser skips empty lines, so such a field was written as two quotes. */
    private static boolean isQuotedNothing(List<String> fields) {
        return fields.size() == 1 && fields.getFirst().isEmpty();
    }

    private static List<String> stripped(List<String> fields) {
        List<String> cells = new ArrayList<>(fields.size());
        for (String field : fields) {
            cells.add(field.strip());
        }
        while (!cells.isEmpty() && cells.getLast().isEmpty() && !isQuotedNothing(fields)) {
            cells.removeLast();
        }
        return cells;
    }
}

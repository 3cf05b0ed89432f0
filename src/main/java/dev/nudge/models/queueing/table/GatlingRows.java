package dev.nudge.models.queueing.table;

import dev.nudge.InputException;
import dev.nudge.text.InputFile;
import dev.nudge.text.Row;
import dev.nudge.text.Rows;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The requests in a {@code simulation.log} that Gatling wrote as text, from version 2 to 3.11. Its other records are of
 * users, groups and errors, and are no rows.
 */
final class GatlingRows implements Rows {
    static final List<String> HEADER = List.of("start", "end", "elapsed", "group", "name", "status");

    private static final Pattern RUN = Pattern.compile("(RUN\t.*|.*\tRUN)\t\\d{13}\t.*");
    private static final Pattern IS_REQUEST = Pattern.compile("([^\t]*\t[^\t]*\t)?REQUEST\t");

    /** Versions differ in what comes before the group, and the oldest have two more times between the start and the end. */
    private static final Pattern REQUEST =
            Pattern.compile("\t([^\t]*)\t([^\t]*)\t(\\d{13})(?:\t\\d+\t\\d+)?\t(\\d{13})\t(OK|KO)\\b");

    private final Path file;
    private final BufferedReader lines;
    private long line;

    GatlingRows(InputFile file) throws IOException {
        this.file = file.path();
        this.lines = new BufferedReader(file.text());
    }

    static boolean isRunRecord(String line) {
        return RUN.matcher(line.stripLeading()).matches();
    }

    /** The times are in milliseconds since 1970. */
    static Row request(long line, long start, long end, String group, String name, String status) {
        return new Row(
                line,
                List.of(Long.toString(start), Long.toString(end), Long.toString(end - start), group, name, status));
    }

    @Override
    public @Nullable Row next() throws IOException {
        for (String text = lines.readLine(); text != null; text = lines.readLine()) {
            line++;
            if (IS_REQUEST.matcher(text.stripLeading()).lookingAt()) {
                Matcher parts = REQUEST.matcher(text);
                if (!parts.find()) {
                    throw new InputException(file + ":" + line
                            + ": this request of Gatling's lacks its start, end or status; if the log was cut off here,"
                            + " delete the line");
                }
                return request(
                        line,
                        Long.parseLong(parts.group(3)),
                        Long.parseLong(parts.group(4)),
                        parts.group(1),
                        parts.group(2),
                        parts.group(5));
            }
        }
        return null;
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }
}

package dev.nudge.models.queueing.table;

import dev.nudge.text.InputFile;
import dev.nudge.text.Row;
import dev.nudge.text.Rows;
import dev.nudge.text.SpacedRows;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The logs that servers write a line at a time. This reads those whose lines are a timestamp and a message, and names the
 * columns of access logs, which are plain {@link SpacedRows}.
 */
final class ServerLogRows implements Rows {
    /** The words of the message follow these, and have no names. */
    static final List<String> HEADER = List.of("time", "message");

    private static final Pattern ACCESS = Pattern.compile("([^\\s,;\"]+ +){3,4}\\[\\d\\d?/\\w{3}/\\d{4}:[^]]+] +\".*");
    private static final String STAMP = "\\d{4}[-/]\\d\\d[-/]\\d\\d[T ]\\d\\d:\\d\\d:\\d\\d(?:[.,]\\d+)?+"
            + "(?: ?[AaPp][Mm]\\b)?+(?: ?(?:Z|UTC|GMT|[-+]\\d\\d:?\\d\\d)\\b)?+(?: UTC)?+";
    private static final Pattern MESSAGE = Pattern.compile(
            "(?:\\[?(?:TRACE|DEBUG|INFO|WARN(?:ING)?|ERROR)]? +)?\\[?(" + STAMP + ")]?:? +([^\\s,;|].*)");

    private final BufferedReader lines;
    private long line;

    ServerLogRows(InputFile file) throws IOException {
        this.lines = new BufferedReader(file.text());
    }

    /** Whether a line is in the common or the combined format of Apache and nginx, perhaps after a virtual host. */
    static boolean isAccessLine(String line) {
        return ACCESS.matcher(line.strip()).matches();
    }

    static List<String> accessHeader(List<String> lines) {
        String line =
                lines.stream().filter(ServerLogRows::isAccessLine).findFirst().orElseThrow();
        List<String> header = new ArrayList<>(
                List.of("host", "ident", "user", "time", "request", "status", "bytes", "referer", "agent"));
        if (SpacedRows.split(line.substring(0, line.indexOf(" ["))).size() > header.indexOf("time")) {
            header.addFirst("server");
        }
        return Collections.unmodifiableList(header);
    }

    /** A comma and digits after the seconds are also how CSV goes on, so such a line has no further comma near. */
    static boolean isMessageLine(String line) {
        Matcher parts = MESSAGE.matcher(line.strip());
        return parts.matches() && !parts.group(2).matches("\\S*[,;].*|\\[\\w+/\\w+]");
    }

    @Override
    public @Nullable Row next() throws IOException {
        for (String text = lines.readLine(); text != null; text = lines.readLine()) {
            line++;
            Matcher parts = MESSAGE.matcher(text.strip());
            if (parts.matches()) {
                List<String> cells = new ArrayList<>(List.of(parts.group(1), parts.group(2)));
                cells.addAll(SpacedRows.split(parts.group(2)));
                return new Row(line, cells);
            }
            if (!text.isBlank() && !text.startsWith("#")) {
                return new Row(line, List.of("", text.strip()));
            }
        }
        return null;
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }
}

package dev.nudge.text;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lines whose cells are parted by any run of spaces and tabs, as in edge lists and servers' logs. A cell in quotes or square
 * brackets may hold spaces. Empty lines, and those that start with {@code #}, are left out.
 */
public final class SpacedRows implements Rows {
    private final BufferedReader lines;
    private long line;

    public SpacedRows(Reader text) {
        this.lines = new BufferedReader(text);
    }

    /** The cells of one line. */
    public static List<String> split(String line) {
        List<String> cells = new ArrayList<>();
        int at = 0;
        while (at < line.length()) {
            char first = line.charAt(at);
            if (Character.isWhitespace(first)) {
                at++;
                continue;
            }
            int end = first == '"' || first == '[' ? closing(line, at, first == '[' ? ']' : '"') : -1;
            if (end >= 0) {
                cells.add(line.substring(at + 1, end).replace("\"\"", "\"").strip());
            } else {
                end = at;
                while (!endsCell(line, end + 1)) {
                    end++;
                }
                cells.add(line.substring(at, end + 1));
            }
            at = end + 1;
        }
        return cells;
    }

    @Override
    public @Nullable Row next() throws IOException {
        for (String text = lines.readLine(); text != null; text = lines.readLine()) {
            line++;
            if (!text.isBlank() && !text.stripLeading().startsWith("#")) {
                return new Row(line, split(text));
            }
        }
        return null;
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }

    /** The mark that ends a cell is followed by a space, and is not escaped. -1 if there is none. */
    private static int closing(String line, int opening, char mark) {
        for (int at = opening + 1; at < line.length(); at++) {
            if (line.charAt(at) == '\\' || (mark == '"' && line.startsWith("\"\"", at))) {
                at++;
            } else if (line.charAt(at) == mark && endsCell(line, at + 1)) {
                return at;
            }
        }
        return -1;
    }

    private static boolean endsCell(String line, int at) {
        return at == line.length() || Character.isWhitespace(line.charAt(at));
    }
}

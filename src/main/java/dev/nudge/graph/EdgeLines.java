package dev.nudge.graph;

import dev.nudge.text.CsvRows;
import dev.nudge.text.InputFile;
import dev.nudge.text.Row;
import dev.nudge.text.Rows;
import dev.nudge.text.SpacedRows;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The lines of an edge list as rows, without their comments, and with NetworkX's attributes in braces set apart. */
final class EdgeLines {
    private static final Pattern COMMENT = Pattern.compile("^\\s*\"?(#(?!N/A|[A-Z/0]+[!?])|%).*|\\s#(\\s[^\"]*)?$");
    private static final Pattern BRACES = Pattern.compile("[\\s,;]+\"?\\{\\s*((['\"].*)?)}\"?\\s*$");
    private static final Pattern ATTRIBUTE = Pattern.compile(
            "['\"]+([^'\"]+)['\"]+\\s*:\\s*(?:np\\.\\w+\\(([^)]*)\\)|'([^']*)'|\"+([^\"]*)\"+|(\\{[^}]*}|[^,]*))");
    private static final int LINES_SEEN = 200;

    /** By the number of the line. */
    private final Map<Long, Map<String, String>> inBraces = new HashMap<>();

    private final List<Row> rows = new ArrayList<>();
    private final Optional<Character> delimiter;

    /** The last one above the rows. */
    private String comment = "";

    EdgeLines(InputFile file) throws IOException {
        StringBuilder text = new StringBuilder();
        List<String> firstLines = new ArrayList<>();
        try (BufferedReader lines = new BufferedReader(file.text())) {
            long number = 0;
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                String bare = withoutBraces(COMMENT.matcher(line).replaceFirst(""), ++number);
                comment = firstLines.isEmpty() && bare.isBlank() && !line.isBlank() ? line : comment;
                text.append(bare).append('\n');
                if (!bare.isBlank() && firstLines.size() < LINES_SEEN) {
                    firstLines.add(bare);
                }
            }
        }
        delimiter = CsvRows.delimiterOf(firstLines)
                .filter(mark -> mark == '\t' ? partsByTabs(firstLines) : !partsBySpaces(firstLines, mark));
        StringReader cleaned = new StringReader(text.toString());
        try (Rows reader = delimiter.isPresent()
                ? new CsvRows(file.path(), cleaned, delimiter.orElseThrow())
                : new SpacedRows(cleaned)) {
            for (Row row = reader.next(); row != null; row = reader.next()) {
                if (!row.isBlank()) {
                    rows.add(row);
                }
            }
        }
    }

    /** The words of the comment above the rows, which may name their columns. */
    List<String> wordsAbove() {
        return List.of(comment.replaceFirst("^[\\s#%]+", "").strip().split("[\\s,;]+", -1));
    }

    List<Row> rows() {
        return rows;
    }

    boolean hasSemicolons() {
        return delimiter.equals(Optional.of(';'));
    }

    Map<String, String> inBraces(Row row) {
        return inBraces.getOrDefault(row.line(), Map.of());
    }

    private String withoutBraces(String line, long number) {
        Matcher braces = BRACES.matcher(line);
        if (line.indexOf('{') < 0 || !braces.find()) {
            return line;
        }
        Map<String, String> attributes = new LinkedHashMap<>();
        ATTRIBUTE
                .matcher(braces.group(1))
                .results()
                .forEach(found -> attributes.put(
                        found.group(1),
                        IntStream.rangeClosed(2, found.groupCount())
                                .mapToObj(found::group)
                                .filter(value -> value != null && !value.strip().equals("None"))
                                .findFirst()
                                .orElse("")
                                .strip()));
        inBraces.put(number, attributes);
        return line.substring(0, braces.start());
    }

    /** Names may hold spaces if single tabs part the columns. Otherwise tabs only line them up, as spaces do. */
    private static boolean partsByTabs(List<String> lines) {
        List<String> bare = lines.stream()
                .map(String::strip)
                .filter(line -> line.contains("\t"))
                .toList();
        boolean threeColumns = bare.stream().anyMatch(line -> line.split("\t+", -1).length > 2);
        boolean namesWithSpaces =
                bare.stream().anyMatch(line -> line.contains(" ") && !line.matches("\\S+\\s+\\S+\\s+[\\d.]+"));
        return bare.size() >= lines.size() - 1
                && (threeColumns || namesWithSpaces)
                && (bare.getFirst().split("\t", -1).length > 3
                        || bare.stream().noneMatch(line -> line.contains("\t\t")));
    }

    /** Whether a mark is only part of some names or numbers, as it is if the first line has none. */
    private static boolean partsBySpaces(List<String> lines, char mark) {
        long with = lines.stream().filter(line -> line.indexOf(mark) >= 0).count();
        return (mark == '|'
                        && lines.stream()
                                .allMatch(line -> SpacedRows.split(line).size() > 1 && !line.contains(" | ")))
                || (lines.getFirst().indexOf(mark) < 0 && 2 * with <= lines.size());
    }
}

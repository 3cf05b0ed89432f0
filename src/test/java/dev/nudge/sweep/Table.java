package dev.nudge.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** A CSV file as RFC 4180 reads it. */
public record Table(List<String> header, List<List<String>> rows) {
    private static final Pattern CELL = Pattern.compile("\\G(?:\"((?:[^\"]|\"\")*+)\"|([^\",\r\n]*+))([,\n])");

    public static Table read(Path file) throws IOException {
        List<List<String>> lines = new ArrayList<>(List.of(new ArrayList<>()));
        CELL.matcher(Files.readString(file)).results().forEach(cell -> {
            lines.getLast()
                    .add(cell.group(1) == null ? cell.group(2) : cell.group(1).replace("\"\"", "\""));
            if (cell.group(3).equals("\n")) {
                lines.add(new ArrayList<>());
            }
        });
        assertThat(lines.removeLast()).isEmpty();
        List<String> header = lines.removeFirst();
        assertThat(header).doesNotHaveDuplicates();
        assertThat(lines).allSatisfy(line -> assertThat(line).hasSameSizeAs(header));
        return new Table(header, lines);
    }

    public static void assertSameResults(Path actual, Path expected) {
        assertThat(actual.resolve("runs.csv")).hasSameBinaryContentAs(expected.resolve("runs.csv"));
        assertThat(actual.resolve("summary.csv")).hasSameBinaryContentAs(expected.resolve("summary.csv"));
    }

    public List<String> column(String name) {
        assertThat(header).contains(name);
        return rows.stream().map(row -> row.get(header.indexOf(name))).toList();
    }
}

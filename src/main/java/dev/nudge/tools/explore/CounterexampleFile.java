package dev.nudge.tools.explore;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nudge.InputException;
import dev.nudge.explore.Fault;
import dev.nudge.text.Keywords;
import dev.nudge.text.Numbers;
import dev.nudge.text.Suggestions;
import dev.nudge.text.TextFiles;
import dev.nudge.tools.explore.fault.Injection;
import dev.nudge.tools.explore.fault.Script;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A saved {@link Script}. It is lines of words and not JSON, because the library works without a JSON parser, and
 * because a person may want to delete a fault and replay. {@code docs/explore.md} gives the format.
 */
final class CounterexampleFile {
    private static final String MAGIC = "nudge-counterexample";
    private static final int VERSION = 1;
    private static final int MOST_BYTES = 64 << 20;
    private static final String NONE = "-";
    private static final String END = "end";

    /** The number of words on each kind of line. */
    private static final Map<String, Integer> LENGTHS =
            Map.of("set", 2, "seed", 2, "fault", 8, "operation", 4, "listed-until", 2, END, 1);

    private record Line(String place, List<String> words) {
        String key() {
            return words.getFirst();
        }

        long number(int word, String what, long least, long most) {
            return Numbers.whole(place + ": " + what, words.get(word), least, most);
        }

        InputException wrong(String cause) {
            return new InputException(place + ": " + cause);
        }
    }

    private final Path file;
    private final List<Line> lines;

    private CounterexampleFile(Path file, List<Line> lines) {
        this.file = file;
        this.lines = lines;
    }

    static String text(String comment, Map<String, String> parameters, Script script, List<String> names) {
        List<String> lines = new ArrayList<>(List.of(MAGIC + " " + VERSION, "# " + comment.replaceAll("\\R", " ")));
        parameters.forEach((name, value) -> lines.add("set " + encode(name) + "=" + encode(value)));
        lines.add("seed " + script.seed());
        for (Injection fault : script.faults()) {
            lines.add("fault " + fault.time() + " " + fault.step() + " " + Keywords.of(fault.fault()) + " "
                    + join(fault.nodes(), names) + " " + join(fault.peers(), names) + " " + fault.amount() + " "
                    + (fault.choice().isEmpty() ? NONE : encode(fault.choice()).replaceFirst("^-", "%2D")));
        }
        script.operations()
                .forEach(each ->
                        lines.add("operation " + each.time() + " " + names.get(each.node()) + " " + each.loop()));
        if (script.listedUntil() != Long.MAX_VALUE) {
            lines.add("listed-until " + script.listedUntil());
        }
        lines.add(END);
        return String.join("\n", lines) + "\n";
    }

    static CounterexampleFile read(Path file) {
        List<Line> lines = new ArrayList<>();
        int number = 0;
        for (String text :
                TextFiles.read(file, MOST_BYTES).lines().map(String::strip).toList()) {
            number++;
            if (!text.isEmpty() && !text.startsWith("#")) {
                lines.add(new Line(file + ":" + number, List.of(text.split("\\h+"))));
            }
        }
        if (lines.isEmpty()
                || !lines.getFirst().key().equals(MAGIC)
                || lines.getFirst().words.size() != 2) {
            throw new InputException(
                    file + " is not a counterexample: it does not start with \"" + MAGIC + " " + VERSION + "\"");
        }
        long version = lines.removeFirst().number(1, "the format", 1, Long.MAX_VALUE);
        if (version > VERSION) {
            throw new InputException(file + " has format " + version + ", but this Nudge reads only up to format "
                    + VERSION + "; open it with a newer Nudge");
        }
        // Half a counterexample would replay without a violation, and pass for a fix.
        if (lines.isEmpty() || !lines.getLast().key().equals(END)) {
            throw new InputException(file + " is cut short: its last line is not \"" + END + "\"");
        }
        for (Line line : lines) {
            Integer length = LENGTHS.get(line.key());
            if (length == null) {
                throw line.wrong(
                        "unknown word \"" + line.key() + "\"" + Suggestions.nearMiss(line.key(), LENGTHS.keySet()));
            }
            if (length != line.words.size()) {
                throw line.wrong(
                        "a line of \"" + line.key() + "\" has " + length + " words, but this has " + line.words.size());
            }
        }
        return new CounterexampleFile(file, lines);
    }

    Map<String, String> parameters() {
        Map<String, String> parameters = new LinkedHashMap<>();
        for (Line line : all("set").toList()) {
            String[] parts = line.words.get(1).split("=", 2);
            if (parts.length != 2) {
                throw line.wrong("expected NAME=VALUE after \"set\"");
            }
            parameters.put(decode(line, parts[0]), decode(line, parts[1]));
        }
        return parameters;
    }

    /** {@code names} are those of the model's nodes, by address. */
    Script script(List<String> names) {
        List<Line> seeds = all("seed").toList();
        if (seeds.size() != 1) {
            throw new InputException(file + " must have one line of \"seed\", but has " + seeds.size());
        }
        return new Script(
                seeds.getFirst().number(1, "the seed", Long.MIN_VALUE, Long.MAX_VALUE),
                all("fault")
                        .map(line -> fault(line, names))
                        .sorted(Comparator.comparingLong(Injection::time).thenComparingInt(Injection::step))
                        .toList(),
                all("operation")
                        .map(line -> new Script.Operation(
                                node(line, line.words.get(2), names),
                                (int) line.number(3, "the loop", 0, Integer.MAX_VALUE),
                                time(line)))
                        .sorted(Comparator.comparingLong(Script.Operation::time))
                        .toList(),
                all("listed-until").mapToLong(CounterexampleFile::time).min().orElse(Long.MAX_VALUE));
    }

    private Stream<Line> all(String key) {
        return lines.stream().filter(line -> line.key().equals(key));
    }

    private static Injection fault(Line line, List<String> names) {
        Fault fault = Keywords.parse(line.place + ": the fault", line.words.get(3), Fault.values());
        boolean hasPeers = switch (fault) {
            case DELAY, REORDER, DROP, DUPLICATE, PARTITION, ONE_WAY_PARTITION -> true;
            default -> false;
        };
        return new Injection(
                fault,
                time(line),
                (int) line.number(2, "the step", 0, Integer.MAX_VALUE),
                nodes(line, 4, names),
                hasPeers ? nodes(line, 5, names) : List.of(),
                line.number(6, "the amount", fault == Fault.CLOCK_DRIFT ? -1_000_000 : 0, Long.MAX_VALUE),
                line.words.get(7).equals(NONE) ? "" : decode(line, line.words.get(7)));
    }

    private static long time(Line line) {
        return line.number(1, "the time", 0, 1L << 60);
    }

    private static List<Integer> nodes(Line line, int word, List<String> names) {
        return Arrays.stream(line.words.get(word).split(",", -1))
                .map(name -> node(line, name, names))
                .distinct()
                .toList();
    }

    private static int node(Line line, String name, List<String> names) {
        if (!names.contains(name)) {
            throw line.wrong("the model has no node \"" + name + "\"" + Suggestions.hint(name, names));
        }
        return names.indexOf(name);
    }

    private static String join(List<Integer> nodes, List<String> names) {
        return nodes.isEmpty() ? NONE : nodes.stream().map(names::get).collect(Collectors.joining(","));
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, UTF_8);
    }

    private static String decode(Line line, String word) {
        try {
            return URLDecoder.decode(word, UTF_8);
        } catch (IllegalArgumentException malformed) {
            throw line.wrong("\"" + word + "\" has a % that two hexadecimal digits do not follow");
        }
    }
}

package dev.nudge.tools.explore;

import dev.nudge.store.Staging;
import dev.nudge.store.StorageException;
import dev.nudge.tools.explore.fault.Script;
import dev.nudge.tools.explore.run.LogEntry;
import dev.nudge.tools.explore.run.RunLog;
import dev.nudge.tools.explore.run.RunResult;
import dev.nudge.tools.explore.run.Violation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A run with a violation, told for people.
 *
 * @param notes sentences about how it was found
 */
public record Story(RunResult run, Map<String, String> parameters, List<String> notes) {
    private static final String FILE = "counterexample.txt";
    private static final int LAST_MESSAGES = 6;
    private static final int MOST_LINES = 50;

    static String sizeOf(Script script) {
        return count(script.faults().size(), "fault") + " and "
                + count(script.operations().size(), "operation");
    }

    public Violation violation() {
        return Objects.requireNonNull(run.violation());
    }

    /** The violation, and what it takes. */
    public String summary() {
        return "With " + sizeOf(run.script()) + ", " + violation().headline() + ".";
    }

    /** The log, ending with the violation. */
    public List<LogEntry> entries() {
        Violation violation = violation();
        String text = violation.headline() + (violation.detail().isEmpty() ? "" : ": " + violation.detail());
        LogEntry last = new LogEntry(
                Integer.MAX_VALUE, LogEntry.Kind.VIOLATION, violation.time(), violation.node(), -1, -1, text);
        return Stream.concat(run.log().stream(), Stream.of(last)).toList();
    }

    /** Every fault, the latest notes and operations, and the last few messages. */
    public String text() {
        List<LogEntry> shown = new ArrayList<>();
        int messages = 0;
        int omitted = 0;
        for (LogEntry entry : entries().reversed()) {
            // When progress stops, the clients go on for a long time, and would crowd out how it began.
            if (violation().kind() == Violation.Kind.EVENTUALLY
                    && entry.kind() == LogEntry.Kind.OPERATION
                    && entry.time() >= run.script().listedUntil()) {
                continue;
            }
            boolean wanted = switch (entry.kind()) {
                case SEND, LOSS -> false;
                case RECEIVE -> messages++ < LAST_MESSAGES;
                case NOTE, OPERATION -> shown.size() < MOST_LINES;
                case FAULT, RECOVERY, VIOLATION -> true;
            };
            if (wanted) {
                shown.add(entry);
            } else if (entry.peer() < 0) {
                omitted++;
            }
        }
        List<String> lines = new ArrayList<>(List.of(summary()));
        lines.addAll(notes);
        lines.add(omitted == 0 ? "" : "\n(Left out: " + omitted + " earlier notes and operations.)");
        int width = run.nodes().stream().mapToInt(String::length).max().orElseThrow();
        shown.reversed().forEach(entry -> lines.add(line(entry, width)));
        return String.join("\n", lines);
    }

    /** Writes the counterexample into a folder, or with null into one named after the run, and returns the file. */
    public Path save(@Nullable Path chosen) {
        String text = CounterexampleFile.text(summary(), parameters, run.script(), run.nodes());
        Path folder = chosen != null
                ? chosen
                : Path.of("counterexamples", HexFormat.of().toHexDigits(text.hashCode()));
        try {
            Files.createDirectories(folder);
        } catch (IOException failure) {
            throw new StorageException(folder, failure);
        }
        Staging.replace(folder.resolve(FILE), text);
        return folder.resolve(FILE);
    }

    private String line(LogEntry entry, int width) {
        boolean received = entry.kind() == LogEntry.Kind.RECEIVE;
        int node = received ? entry.peer() : entry.node();
        String mark = switch (entry.kind()) {
            case FAULT -> "FAULT ";
            case VIOLATION -> "VIOLATION ";
            default -> received ? "gets " : "";
        };
        String name = node < 0 ? "" : run.nodes().get(node);
        return String.format(Locale.ROOT, "%13s  ", RunLog.millis(entry.time()))
                + name
                + " ".repeat(width + 2 - name.length())
                + mark
                + entry.text()
                + (received ? " from " + run.nodes().get(entry.node()) : "");
    }

    private static String count(int count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }
}

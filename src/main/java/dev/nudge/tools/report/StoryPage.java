package dev.nudge.tools.report;

import dev.nudge.text.Keywords;
import dev.nudge.tools.explore.Story;
import dev.nudge.tools.explore.run.LogEntry;
import dev.nudge.tools.explore.run.RunLog;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The page of a counterexample: its faults in a table, and its end as a message sequence diagram. */
public final class StoryPage {
    /** Earlier messages are left out. Faults, notes and operations are all drawn, up to a limit of their own. */
    private static final int MOST_ROWS = 1500;

    private StoryPage() {}

    /** Writes {@code report.html} in a folder, and returns it. */
    public static Path write(String model, Story story, Path folder) {
        List<String> nodes = story.run().nodes();
        List<LogEntry> entries = story.entries();
        Page page = new Page(model, story.summary());
        page.notes(
                "",
                Stream.concat(Stream.of(entries.getLast().text()), story.notes().stream())
                        .toList());
        page.table(
                "Faults",
                List.of("Fault", "Node", "Time"),
                entries.stream()
                        .filter(entry -> entry.kind() == LogEntry.Kind.FAULT)
                        .map(entry -> List.of(
                                entry.text(),
                                entry.node() < 0 ? "" : nodes.get(entry.node()),
                                RunLog.millis(entry.time())))
                        .toList());
        page.sequence(
                entries.size() > MOST_ROWS ? "What happened (without the earliest messages)" : "What happened",
                nodes,
                rows(entries));
        return Report.write(page, folder);
    }

    /** Each row is the entry's position, kind, time, node, peer, the position of its send, and its text. */
    private static List<List<Object>> rows(List<LogEntry> entries) {
        List<List<Object>> rows = new ArrayList<>();
        for (LogEntry entry : entries.reversed()) {
            if (rows.size() < (entry.peer() >= 0 ? MOST_ROWS : 2 * MOST_ROWS) || entry.kind() == LogEntry.Kind.FAULT) {
                rows.add(List.of(
                        entry.position(),
                        Keywords.of(entry.kind()),
                        RunLog.millis(entry.time()),
                        entry.node(),
                        entry.peer(),
                        entry.sent(),
                        entry.text()));
            }
        }
        return rows.reversed();
    }
}

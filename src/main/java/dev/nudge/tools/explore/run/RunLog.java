package dev.nudge.tools.explore.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Records a run for its story. A search has it turned off, and callers then do not even build the words. */
public final class RunLog {
    private static final int LONGEST_TEXT = 400;
    private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");

    /** Of what is older than this many entries, only faults and their ends are sure to be kept. */
    private static final int RECENT = 100_000;

    private final boolean on;
    private final EventQueue queue;
    private final List<LogEntry> entries = new ArrayList<>();
    private int size;

    RunLog(boolean on, EventQueue queue) {
        this.on = on;
        this.queue = queue;
    }

    /** A time or a length in nanoseconds, for people. */
    public static String millis(long nanos) {
        return String.format(Locale.ROOT, "%.3f ms", nanos / 1e6);
    }

    public boolean isOn() {
        return on;
    }

    public void add(LogEntry.Kind kind, int node, String text) {
        add(kind, node, -1, -1, text);
    }

    /** Returns the entry's position. */
    int add(LogEntry.Kind kind, int node, int peer, int sent, Object subject) {
        if (!on) {
            return -1;
        }
        String text = CONTROL.matcher(String.valueOf(subject)).replaceAll(" ");
        text = text.length() > LONGEST_TEXT ? text.substring(0, LONGEST_TEXT) + "..." : text;
        if (size % RECENT == 0) {
            entries.removeIf(entry -> entry.position() < size - RECENT
                    && entry.kind() != LogEntry.Kind.FAULT
                    && entry.kind() != LogEntry.Kind.RECOVERY);
        }
        entries.add(new LogEntry(size, kind, queue.now(), node, peer, sent, text));
        return size++;
    }

    int size() {
        return size;
    }

    List<LogEntry> first(int count) {
        return List.copyOf(entries).stream()
                .filter(entry -> entry.position() < count)
                .toList();
    }
}

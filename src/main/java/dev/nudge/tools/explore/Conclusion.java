package dev.nudge.tools.explore;

import dev.nudge.text.Keywords;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The answer of a search or of a replay.
 *
 * @param story that of the violation, if there is one
 */
public record Conclusion(Tally tally, @Nullable Story story, boolean ofReplay) {
    /** The answer in a word. */
    public enum Verdict {
        PASSED,
        VIOLATED,
        /** Nothing was violated, but a history was undecided or a {@code sometimes} condition never held. */
        INCONCLUSIVE
    }

    public Verdict verdict() {
        return story != null ? Verdict.VIOLATED : doubts().isEmpty() ? Verdict.PASSED : Verdict.INCONCLUSIVE;
    }

    /** For the terminal, or a failed test. */
    public String text() {
        if (story != null) {
            return (ofReplay ? "" : format("Run %,d has a violation.\n", tally.firstViolation + 1)) + story.text();
        }
        List<String> lines = new ArrayList<>();
        if (ofReplay) {
            lines.add("The replay has no violation.");
        } else {
            lines.add(format(
                    "No violation in %,d runs (%,d messages, %.1f s).", tally.runs, tally.messages, tally.seconds));
            tally.reached.forEach((name, runs) -> lines.add(format("  \"%s\" held in %,d runs", name, runs)));
        }
        doubts().forEach(doubt -> lines.add("Inconclusive: " + doubt));
        return String.join("\n", lines);
    }

    /** The members of the command's JSON. */
    public Map<String, Object> values() {
        Map<String, Object> values = new LinkedHashMap<>();
        values.put("verdict", Keywords.of(verdict()));
        values.put("runs", tally.runs);
        values.put("messages", tally.messages);
        values.put(
                "digest",
                HexFormat.of()
                        .toHexDigits(story == null ? tally.digest : story.run().fingerprint()));
        values.put("wallSeconds", tally.seconds);
        values.put("sometimes", tally.reached);
        values.put("undecided", tally.undecided);
        if (story != null) {
            Map<String, Object> found = new LinkedHashMap<>();
            found.put("run", tally.firstViolation + 1);
            found.put("kind", Keywords.of(story.violation().kind()));
            found.put("name", story.violation().name());
            found.put("time", story.violation().time());
            found.put("faults", story.run().script().faults().size());
            found.put("operations", story.run().script().operations().size());
            values.put("violation", found);
        }
        return values;
    }

    private List<String> doubts() {
        List<String> doubts = new ArrayList<>();
        tally.undecided.forEach((name, runs) -> doubts.add(format(
                "history \"%s\" was undecided in %,d runs. Raise its budget, or make fewer operations.", name, runs)));
        tally.reached.forEach((name, runs) -> {
            if (runs == 0 && !ofReplay) {
                doubts.add("\"" + name + "\" never held, so the search did not test what follows from it.");
            }
        });
        return doubts;
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is not among the library's dependencies.
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}

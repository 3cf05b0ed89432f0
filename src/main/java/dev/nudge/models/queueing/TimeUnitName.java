package dev.nudge.models.queueing;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The units of time that a network or the header of a column may name. */
enum TimeUnitName {
    NANOSECONDS("ns|nsecs?|nanos|nanoseconds?"),
    MICROSECONDS("[uµμ]s|[uµμ]secs?|micros|microseconds?"),
    MILLISECONDS("ms|msecs?|millis|milliseconds?"),
    SECONDS("s|secs?|seconds?"),
    MINUTES("mins?|minutes?"),
    HOURS("h|hrs?|hours?"),
    DAYS("days?");

    private final String spellings;

    TimeUnitName(String spellings) {
        this.spellings = spellings;
    }

    /** The unit that a label ends in, as {@code latency_ms}, {@code waitSeconds} and {@code Time (s)} do. */
    static Optional<TimeUnitName> endOf(String label) {
        String lastWord = label.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " ")
                .toLowerCase(Locale.ROOT)
                .replaceAll("\\P{L}+", " ")
                .strip()
                .replaceFirst(".* ", "");
        return Arrays.stream(values())
                .filter(unit -> lastWord.matches(unit.spellings))
                .findFirst();
    }
}

package dev.nudge.models.queueing.csv;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The units of time that a network or the header of a column may name. */
public enum TimeUnitName {
    NANOSECONDS("ns|nsecs?|nanos|nanoseconds?", 1),
    MICROSECONDS("[uµμ]s|[uµμ]secs?|micros|microseconds?", 1e3),
    MILLISECONDS("ms|msecs?|millis|milliseconds?", 1e6),
    SECONDS("s|secs?|seconds?", 1e9),
    MINUTES("mins?|minutes?", 60e9),
    HOURS("h|hrs?|hours?", 3600e9),
    DAYS("days?", 86_400e9);

    /** A spelling of each, for messages. */
    public static final String USUAL = "ns, us, ms, s, min, h and days";

    private final String spellings;
    private final double nanoseconds;

    TimeUnitName(String spellings, double nanoseconds) {
        this.spellings = spellings;
        this.nanoseconds = nanoseconds;
    }

    /** The length of this unit in another. */
    public double in(TimeUnitName other) {
        return nanoseconds / other.nanoseconds;
    }

    /** The unit that a label ends in, as {@code latency_ms}, {@code waitSeconds} and {@code Time (s)} do. */
    public static Optional<TimeUnitName> endOf(String label) {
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

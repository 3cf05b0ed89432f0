package dev.nudge.cli;

import dev.nudge.InputException;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the value of {@code --for}. */
final class TimeLimit {
    private static final Pattern LENGTH = Pattern.compile("(\\d{1,6}(?:\\.\\d+)?) ?(ms|s|m|h|)");
    private static final Map<String, Long> MILLIS =
            Map.of("ms", 1L, "", 1000L, "s", 1000L, "m", 60_000L, "h", 3_600_000L);

    private TimeLimit() {}

    static Duration parse(String text) {
        Matcher parts = LENGTH.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!parts.matches()) {
            throw new InputException("--for takes a time such as 30s, 10m or 2h, but got \"" + text + "\"");
        }
        return Duration.ofMillis(
                Math.round(Double.parseDouble(parts.group(1)) * Objects.requireNonNull(MILLIS.get(parts.group(2)))));
    }
}

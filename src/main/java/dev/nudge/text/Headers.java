package dev.nudge.text;

import java.util.Locale;

/** The names of columns, which people write as {@code start_time}, {@code startTime} or {@code Start time}. */
public final class Headers {
    private Headers() {}

    /** A name in small letters, with one space between its words and no punctuation. */
    public static String words(String header) {
        return header.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " ")
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^\\p{L}\\d]+", " ")
                .strip();
    }
}

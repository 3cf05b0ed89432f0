package dev.nudge.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Finds the valid name that a mistyped one was meant to be. */
public final class Suggestions {
    private static final int LONGEST_COMPARED = 100;

    private Suggestions() {}

    /** The valid name fewest edits away, letter case aside. */
    public static Optional<String> nearest(String typed, Collection<String> valid) {
        return valid.stream().min(Comparator.comparingInt(name -> edits(fold(typed), fold(name))));
    }

    /** The end of a message: {@code ; did you mean "x"?}, or nothing if no name is valid. */
    public static String hint(String typed, Collection<String> valid) {
        return nearest(typed, valid)
                .map(name -> "; did you mean \"" + name + "\"?")
                .orElse("");
    }

    private static String fold(String name) {
        return name.substring(0, Math.min(name.length(), LONGEST_COMPARED)).toLowerCase(Locale.ROOT);
    }

    private static int edits(String from, String to) {
        int[] row = new int[to.length() + 1];
        for (int j = 0; j < row.length; j++) {
            row[j] = j;
        }
        for (int i = 1; i <= from.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j < row.length; j++) {
                int replaced = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[to.length()];
    }
}

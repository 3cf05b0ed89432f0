package dev.nudge.text;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Collectors;

/** Finds the valid name that a mistyped one was meant to be. */
public final class Suggestions {
    private static final int LONGEST_COMPARED = 100;
    private static final int MOST_LISTED = 20;

    /** A near miss has at most one edit for this many characters. */
    private static final int CHARACTERS_PER_EDIT = 3;

    private Suggestions() {}

    /** The end of a message: {@code ; did you mean "x"?} for a near miss, or else the valid names. */
    public static String hint(String typed, Collection<String> valid) {
        String nearMiss = nearMiss(typed, valid);
        if (!nearMiss.isEmpty() || valid.isEmpty()) {
            return nearMiss;
        }
        return "; the valid names are "
                + valid.stream().limit(MOST_LISTED).collect(Collectors.joining(", "))
                + (valid.size() > MOST_LISTED ? " and " + (valid.size() - MOST_LISTED) + " more" : "");
    }

    /** As {@link #hint}, for a message that lists the valid names itself: empty unless one is a near miss. */
    public static String nearMiss(String typed, Collection<String> valid) {
        String folded = fold(typed);
        return valid.stream()
                .filter(name -> isNear(folded, fold(name)))
                .min(Comparator.comparingInt(name -> edits(folded, fold(name))))
                .map(name -> "; did you mean \"" + name + "\"?")
                .orElse("");
    }

    private static boolean isNear(String typed, String name) {
        int longer = Math.max(typed.length(), name.length());
        boolean abbreviates = typed.length() >= CHARACTERS_PER_EDIT && name.startsWith(typed);
        return abbreviates || edits(typed, name) <= Math.min(longer - 1, Math.max(1, longer / CHARACTERS_PER_EDIT));
    }

    private static String fold(String name) {
        return name.substring(0, Math.min(name.length(), LONGEST_COMPARED)).toLowerCase(Locale.ROOT);
    }

    /** The fewest insertions, deletions, replacements and swaps of neighbours that turn one text into another. */
    private static int edits(String from, String to) {
        int[][] cost = new int[from.length() + 1][to.length() + 1];
        Arrays.setAll(cost[0], j -> j);
        for (int i = 1; i <= from.length(); i++) {
            cost[i][0] = i;
            for (int j = 1; j <= to.length(); j++) {
                int replaced = cost[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replaced, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1
                        && j > 1
                        && from.charAt(i - 1) == to.charAt(j - 2)
                        && from.charAt(i - 2) == to.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[from.length()][to.length()];
    }
}

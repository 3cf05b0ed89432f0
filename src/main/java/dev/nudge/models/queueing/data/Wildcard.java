package dev.nudge.models.queueing.data;

import java.util.List;

/** A value that cells are compared with, in any letter case. {@code *} stands for any text. */
final class Wildcard {
    private final List<String> parts;

    Wildcard(String value) {
        this.parts = List.of(value.split("\\*", -1));
    }

    boolean matches(String cell) {
        String first = parts.getFirst();
        if (parts.size() == 1) {
            return cell.equalsIgnoreCase(first);
        }
        if (!has(cell, 0, first)) {
            return false;
        }
        int at = first.length();
        for (String part : parts.subList(1, parts.size() - 1)) {
            while (at < cell.length() && !has(cell, at, part)) {
                at++;
            }
            at += part.length();
        }
        int end = cell.length() - parts.getLast().length();
        return end >= at && has(cell, end, parts.getLast());
    }

    private static boolean has(String cell, int at, String part) {
        return cell.regionMatches(true, at, part, 0, part.length());
    }
}

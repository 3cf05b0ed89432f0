package dev.nudge.models.goal.schedule;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The labels of one block. A label is known by a key: its own bytes if it is short and ASCII, as nearly all are,
 * and otherwise a negative number that stands for its text.
 */
final class Labels {
    static final long NO_KEY = 0;

    private final Map<String, Long> longKeys = new HashMap<>();
    private final List<String> longNames = new ArrayList<>();

    /** The labels of a finished block's operations. */
    record Names(long[] keys, List<String> longNames) {
        /** An operation's label, or nothing if it has none. */
        String of(int ordinal) {
            return text(keys[ordinal], longNames);
        }
    }

    long keyOf(String name) {
        return longKeys.computeIfAbsent(name, _ -> {
            longNames.add(name);
            return (long) -longNames.size();
        });
    }

    String text(long key) {
        return text(key, longNames);
    }

    Names names(long[] operationKeys) {
        return new Names(operationKeys, List.copyOf(longNames));
    }

    /** Whether every key means here what it means there. */
    boolean hasSameKeysAs(Labels other) {
        return longNames.equals(other.longNames);
    }

    void clear() {
        longKeys.clear();
        longNames.clear();
    }

    private static String text(long key, List<String> longNames) {
        if (key < 0) {
            return longNames.get((int) -key - 1);
        }
        StringBuilder text = new StringBuilder();
        for (long rest = key; rest != 0; rest >>>= 8) {
            text.append((char) (rest & 0xFF));
        }
        return text.reverse().toString();
    }
}

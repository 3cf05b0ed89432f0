package dev.nudge.models.goal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The labels of the block being read, numbered from 0. A label is known by a key: its own bytes if it is at most eight
 * of ASCII, as nearly all are, and otherwise a negative number that stands for its text.
 */
final class Labels {
    static final long NO_KEY = 0;

    private final Map<String, Long> longKeys = new HashMap<>();
    private final List<String> longNames = new ArrayList<>();

    /** An open-addressed table of label numbers plus one. */
    private int[] table = new int[64];

    private long[] keys = new long[16];
    private int[] slots = new int[16];
    private int count;

    /** The labels of a finished block's operations. */
    static final class Names {
        private final long[] keys;
        private final List<String> longNames;

        Names(long[] keys, List<String> longNames) {
            this.keys = keys;
            this.longNames = longNames;
        }

        /** An operation's label, or nothing if it has none. */
        String of(int op) {
            return text(keys[op], longNames);
        }
    }

    long keyOf(String name) {
        return longKeys.computeIfAbsent(name, _ -> {
            longNames.add(name);
            return (long) -longNames.size();
        });
    }

    int numberOf(long key) {
        int mask = table.length - 1;
        int slot = (int) ((key * 0x9E3779B97F4A7C15L) >>> 33) & mask;
        for (; table[slot] != 0; slot = (slot + 1) & mask) {
            if (keys[table[slot] - 1] == key) {
                return table[slot] - 1;
            }
        }
        if (count == keys.length) {
            grow();
            return numberOf(key);
        }
        keys[count] = key;
        slots[count] = slot;
        table[slot] = ++count;
        return count - 1;
    }

    long key(int number) {
        return keys[number];
    }

    String text(long key) {
        return text(key, longNames);
    }

    /** Ends the block, whose operations have these keys. */
    Names finish(long[] operationKeys) {
        Names names = new Names(operationKeys, List.copyOf(longNames));
        while (count > 0) {
            table[slots[--count]] = 0;
        }
        longKeys.clear();
        longNames.clear();
        return names;
    }

    private void grow() {
        long[] old = keys;
        keys = new long[2 * old.length];
        slots = new int[keys.length];
        table = new int[4 * keys.length];
        count = 0;
        for (long key : old) {
            numberOf(key);
        }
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

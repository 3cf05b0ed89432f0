package dev.nudge.models.goal;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A rank's posted receives, or its messages that no receive has taken, oldest first. A few are searched in turn. Many are
 * indexed by the four patterns that a message can fit, so that matching never becomes quadratic.
 */
final class Unmatched {
    static final long NONE = -1;

    private static final int FEW = 32;

    private final boolean receives;

    /** Entries in order of age: the source and tag, then the value, which is {@link #NONE} once taken. */
    private long[] entries = new long[8];

    private int end;
    private @Nullable Map<Long, ArrayDeque<Integer>> index;
    private int live;

    Unmatched(boolean receives) {
        this.receives = receives;
    }

    void add(int source, int tag, long value) {
        if (end == entries.length) {
            entries = Arrays.copyOf(entries, 2 * end);
        }
        entries[end++] = pattern(source, tag);
        entries[end++] = value;
        if (index != null) {
            file(index, end - 2);
        } else if (live >= FEW) {
            index = new HashMap<>();
            for (int at = 0; at < end; at += 2) {
                file(index, at);
            }
        }
        live++;
    }

    /** Removes the oldest entry that matches, and returns its value or {@link #NONE}. */
    long take(int source, int tag) {
        int at = index == null ? search(source, tag) : lookUp(index, source, tag);
        if (at == end) {
            return NONE;
        }
        long value = entries[at + 1];
        if (--live == 0) {
            end = 0;
            index = null;
        } else if (index == null) {
            end -= 2;
            System.arraycopy(entries, at + 2, entries, at, end - at);
        } else {
            entries[at + 1] = NONE;
        }
        return value;
    }

    LongStream values() {
        return IntStream.range(0, end / 2).mapToLong(i -> entries[2 * i + 1]).filter(value -> value != NONE);
    }

    boolean isEmpty() {
        return live == 0;
    }

    private int search(int source, int tag) {
        long given = pattern(source, tag);
        int at = 0;
        while (at < end && !(receives ? fits(entries[at], given) : fits(given, entries[at]))) {
            at += 2;
        }
        return at;
    }

    private void file(Map<Long, ArrayDeque<Integer>> files, int at) {
        for (long key : receives ? new long[] {entries[at]} : patternsFitting(entries[at])) {
            files.computeIfAbsent(spread(key), _ -> new ArrayDeque<>(2)).add(at);
        }
    }

    private int lookUp(Map<Long, ArrayDeque<Integer>> files, int source, int tag) {
        int oldest = end;
        for (long key : receives ? patternsFitting(pattern(source, tag)) : new long[] {pattern(source, tag)}) {
            ArrayDeque<Integer> file = files.get(spread(key));
            while (file != null && !file.isEmpty() && entries[file.element() + 1] == NONE) {
                file.remove();
            }
            oldest = file == null || file.isEmpty() ? oldest : Math.min(oldest, file.element());
        }
        return oldest;
    }

    private static boolean fits(long receive, long message) {
        return ((int) (receive >> 32) == Script.ANY || receive >> 32 == message >> 32)
                && ((int) receive == Script.ANY || (int) receive == (int) message);
    }

    private static long[] patternsFitting(long message) {
        long anySource = pattern(Script.ANY, 0);
        long anyTag = pattern(0, Script.ANY);
        return new long[] {message, message | anySource, message | anyTag, anySource | anyTag};
    }

    private static long pattern(int source, int tag) {
        return (long) source << 32 | Integer.toUnsignedLong(tag);
    }

    /** A long's hash code is the exclusive or of its halves, which would collide for all equal sources and tags. */
    private static long spread(long key) {
        return key * 0x9E3779B97F4A7C15L;
    }
}

package dev.nudge.models.goal.replay;

import dev.nudge.models.goal.schedule.OperationGraph;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A rank's posted receives, or its messages that no receive has taken, oldest first. A few are searched in turn. Many are
 * indexed by the four patterns that a message can fit, so that matching never becomes quadratic.
 */
final class MatchQueue {
    static final int NONE = -1;

    /** A source and a tag, either of which may be {@link OperationGraph#ANY}. */
    private record Pattern(int source, long tag) {
        /** A record's own hash code would collide for many pairs of small numbers. */
        @Override
        public int hashCode() {
            return Long.hashCode((tag ^ (long) source << 40) * 0x9E3779B97F4A7C15L);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Pattern that && source == that.source && tag == that.tag;
        }
    }

    private final boolean holdsReceives;
    private final int mostSearched;

    /** Two words to an entry, oldest first: the tag, then the source and operation, or {@link #NONE} once taken. */
    private long[] entries = new long[8];

    private int end;
    private @Nullable Map<Pattern, ArrayDeque<Integer>> index;
    private int live;

    MatchQueue(boolean holdsReceives, int mostSearched) {
        this.holdsReceives = holdsReceives;
        this.mostSearched = mostSearched;
    }

    static int sourceOf(long entry) {
        return (int) (entry >> 32);
    }

    /** A receive, or the send in the graph of a message's source. */
    static int operationOf(long entry) {
        return (int) entry;
    }

    void add(int source, long tag, int op) {
        if (end == entries.length) {
            entries = Arrays.copyOf(entries, 2 * end);
        }
        entries[end++] = tag;
        entries[end++] = (long) source << 32 | op;
        if (index != null) {
            addToIndex(index, end - 2);
        } else if (live >= mostSearched) {
            index = new HashMap<>();
            for (int at = 0; at < end; at += 2) {
                addToIndex(index, at);
            }
        }
        live++;
    }

    /** Removes and returns the oldest entry that matches, or returns {@link #NONE}. */
    long take(int source, long tag) {
        int at = index == null ? search(source, tag) : lookUp(index, source, tag);
        if (at == end) {
            return NONE;
        }
        long entry = entries[at + 1];
        if (--live == 0) {
            end = 0;
            index = null;
        } else if (index == null) {
            end -= 2;
            System.arraycopy(entries, at + 2, entries, at, end - at);
        } else {
            entries[at + 1] = NONE;
        }
        return entry;
    }

    LongStream entries() {
        return IntStream.range(0, end / 2).mapToLong(i -> entries[2 * i + 1]).filter(entry -> entry != NONE);
    }

    boolean isEmpty() {
        return live == 0;
    }

    private int search(int source, long tag) {
        int at = 0;
        while (at < end && !(fits(entries[at], tag) && fits(sourceOf(entries[at + 1]), source))) {
            at += 2;
        }
        return at;
    }

    /** Whether a source or tag that is held here matches one that is given. Only a receive's can be a wildcard. */
    private boolean fits(long held, long given) {
        return held == given || (holdsReceives ? held : given) == OperationGraph.ANY;
    }

    private void addToIndex(Map<Pattern, ArrayDeque<Integer>> positions, int at) {
        for (Pattern pattern : patterns(holdsReceives, sourceOf(entries[at + 1]), entries[at])) {
            positions.computeIfAbsent(pattern, _ -> new ArrayDeque<>(2)).add(at);
        }
    }

    private int lookUp(Map<Pattern, ArrayDeque<Integer>> positions, int source, long tag) {
        int oldest = end;
        for (Pattern pattern : patterns(!holdsReceives, source, tag)) {
            ArrayDeque<Integer> found = positions.get(pattern);
            while (found != null && !found.isEmpty() && entries[found.element() + 1] == NONE) {
                found.remove();
            }
            oldest = found == null || found.isEmpty() ? oldest : Math.min(oldest, found.element());
        }
        return oldest;
    }

    /** A receive's own pattern, or all those that a message fits. */
    private static List<Pattern> patterns(boolean ofReceive, int source, long tag) {
        int any = OperationGraph.ANY;
        Pattern exact = new Pattern(source, tag);
        return ofReceive
                ? List.of(exact)
                : List.of(exact, new Pattern(any, tag), new Pattern(source, any), new Pattern(any, any));
    }
}

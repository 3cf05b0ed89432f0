package dev.nudge.engine.kernel.queue;

import static dev.nudge.engine.spec.Event.WORDS;

import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;
import java.util.Arrays;

/**
 * Unordered lists of events, in chunks of one shared array. A list is named by its tail: the offset just past its
 * newest event, or {@link #EMPTY}. Freed chunks are reused newest first, while they are still in the cache.
 */
final class Chunks {
    static final int EMPTY = 0;

    private static final int SHIFT = 8;
    private static final int CHUNK = 1 << SHIFT;
    private static final int MASK = CHUNK - 1;
    private static final Threshold LARGE = new Threshold("large calendar", 1 << 16, 0);
    private static final Threshold LARGEST_SPARE = new Threshold("largest spare calendar", 1 << 19, 0);

    /** The first chunk is in no list, so that no tail is 0. */
    private long[] words = {};

    /** For each chunk, the tail of the rest of its list, or of the free list. */
    private int[] rest = {};

    private long[] spare = {};

    private final int likely;
    private final Settings settings;
    private int free = EMPTY;
    private int used = CHUNK;

    /** Once it is clearly going to be large, the array grows straight to a likely size, leaving less garbage. */
    Chunks(int likelyEvents, Settings settings) {
        this.settings = settings;
        likely = likelyEvents * WORDS / CHUNK * CHUNK;
    }

    /**
     * Before the first event is added: takes the array that an old set has spare, and keeps that set's own as the next spare.
     * However often PEs move between workers, two arrays then take turns. A large one is left to the collector.
     */
    void succeed(Chunks old) {
        if (old.words.length <= LARGEST_SPARE.in(settings)) {
            words = old.spare.length >= old.words.length ? old.spare : new long[old.words.length];
            rest = new int[words.length >> SHIFT];
            spare = old.words;
        }
    }

    long[] words() {
        return words;
    }

    /** Adds an event to one of some lists, unless that needs a new chunk. */
    boolean tryAppend(int[] lists, int nth, long time, long route, long origin, long payload) {
        int tail = lists[nth];
        if ((tail & MASK) == 0) {
            return false;
        }
        lists[nth] = tail + WORDS;
        EventArrays.put(words, tail, time, route, origin, payload);
        return true;
    }

    /** Adds an event to one of some lists. */
    void append(int[] lists, int nth, long time, long route, long origin, long payload) {
        int at = (lists[nth] & MASK) == 0 ? extend(lists[nth]) : lists[nth];
        lists[nth] = at + WORDS;
        EventArrays.put(words, at, time, route, origin, payload);
    }

    /** The offset of the first event in the newest chunk of a list. */
    static int chunkStart(int tail) {
        return (tail - 1) & ~MASK;
    }

    /** The list without its newest chunk. */
    int rest(int tail) {
        return rest[(tail - 1) >> SHIFT];
    }

    /** The words in a list. */
    int length(int tail) {
        int length = 0;
        for (; tail != EMPTY; tail = rest(tail)) {
            length += tail - chunkStart(tail);
        }
        return length;
    }

    /** Frees the newest chunk of a list, and returns the rest. */
    int freeChunk(int tail) {
        int chunk = (tail - 1) >> SHIFT;
        int remaining = rest[chunk];
        rest[chunk] = free;
        free = tail;
        return remaining;
    }

    void free(int tail) {
        while (tail != EMPTY) {
            tail = freeChunk(tail);
        }
    }

    void forEach(int tail, EventSink sink) {
        for (; tail != EMPTY; tail = rest(tail)) {
            EventArrays.forEach(words, chunkStart(tail), tail, sink);
        }
    }

    /** Copies a list into an array, oldest first, so that it ends at an offset. */
    void copy(int tail, long[] into, int end) {
        for (; tail != EMPTY; tail = rest(tail)) {
            int length = tail - chunkStart(tail);
            end -= length;
            System.arraycopy(words, chunkStart(tail), into, end, length);
        }
    }

    private int extend(int tail) {
        int start;
        if (free == EMPTY) {
            start = fresh();
        } else {
            start = chunkStart(free);
            free = rest[start >> SHIFT];
        }
        rest[start >> SHIFT] = tail;
        return start;
    }

    private int fresh() {
        if (used >= words.length) {
            int length = EventArrays.grown(used, used < LARGE.in(settings) ? 8 * CHUNK : likely);
            rest = Arrays.copyOf(rest, length >> SHIFT);
            words = Arrays.copyOf(words, length);
        }
        used += CHUNK;
        return used - CHUNK;
    }
}

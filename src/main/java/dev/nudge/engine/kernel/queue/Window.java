package dev.nudge.engine.kernel.queue;

import static dev.nudge.engine.spec.Event.ROUTE;
import static dev.nudge.engine.spec.Event.TIME;
import static dev.nudge.engine.spec.Event.WORDS;

import dev.nudge.engine.platform.IndirectCall;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.EventOrder;
import dev.nudge.engine.spec.Time;

/**
 * The events of a span of time in which no group of PEs can affect another, so that each group's are served in a row.
 * A group is usually one PE. Its state then stays in the cache, only its own few events have to be put in order, and its
 * short timers never reach the {@link Calendar}.
 *
 * <p>A counting sort brings each group's events together. It is stable and the calendar's buckets come in order, so an
 * insertion sort has little left to do. Groups are served by rising id, which makes even ties arrive in order.
 */
public final class Window extends EventQueue {
    /** A new event takes the place of one that was served, or one of these before the first. */
    private static final Threshold HEADROOM = new Threshold("window headroom", 32, 1);

    /** A new event that belongs behind more than this many goes to the heap. */
    private static final Threshold MOST_MOVED = new Threshold("events moved in a window", 24, 0);

    /** With more groups than 2 to this power for each event, neighbours are merged, so that the tables stay small. */
    private static final Threshold SPARSEST_BITS = new Threshold("groups per event", 4, 0);

    private static final Grouping NO_GROUPS = new Grouping(null, 0, 0, null);

    private final EventBuffer unsorted = new EventBuffer();
    private final Calendar calendar;
    private final BucketSorter sorter;
    private final Prefetch prefetch;
    private final int headroom;
    private final int mostMoved;
    private final int sparsestBits;

    private Grouping grouping = NO_GROUPS;
    private int mergeBits;

    /** By group: the words that its events take, then where they end, and zero if it has none. */
    private int[] ends = {};

    /** The groups that have events, as a set while they are counted and then as a list. */
    private long[] present = {};

    private int[] listed = {};
    private int listedCount;

    /** Where each group with several events starts and ends. */
    private int[] ranges = {};

    private long limit;

    /** Where the events end of the group that the heap's belong to. */
    private int groupEnd;

    Window(Calendar calendar, BucketSorter sorter, Prefetch prefetch, Settings settings) {
        this.calendar = calendar;
        this.sorter = sorter;
        this.prefetch = prefetch;
        this.headroom = HEADROOM.intIn(settings) * WORDS;
        this.mostMoved = MOST_MOVED.intIn(settings) * WORDS;
        this.sparsestBits = SPARSEST_BITS.intIn(settings);
    }

    /** Every pending event before this time is here, and not in the calendar. */
    public long limit() {
        return limit;
    }

    public boolean isEmpty() {
        return front == end && near.isEmpty();
    }

    /** Whether the next event can be read at the front without {@link #hasBefore}, and is before a time. */
    public boolean frontIsBefore(long time) {
        return sorted[front + TIME] < Math.min(time, nearTime);
    }

    public int size() {
        return (end - front) / WORDS + near.size();
    }

    /** Takes the events that the calendar has before a limit. The window must be empty. */
    void open(long limit, Grouping grouping) {

        clearGroups();
        this.limit = limit;
        this.grouping = grouping;
        IndirectCall.pass(Window::takeEvents, this);
        IndirectCall.pass(Window::groupEvents, this);
    }

    private void takeEvents() {
        unsorted.length = 0;
        calendar.moveBefore(limit, unsorted);
    }

    private void groupEvents() {
        // Each loop has a method of its own, so that each is compiled early and quickly.
        int words = makeRoom(unsorted.length);
        count(unsorted.events, unsorted.length);
        list(words);
        int rangesEnd = startGroups();
        scatter(unsorted.events, unsorted.length);
        sortGroups(rangesEnd);
        front = headroom;
        end = headroom + unsorted.length;
        sorted[end + TIME] = Time.NEVER;
        prefetch.touch(sorted, front, end);
    }

    boolean inSameGroup(int pe, int other) {
        return grouping.of(pe) == grouping.of(other);
    }

    /** Adds an event for the group that is being served. */
    void add(long time, long route, long origin, long payload) {
        long[] events = sorted;
        int last = ends[groupOf(route)];
        int hole = front - WORDS;
        if (hole < 0
                || (last - front > mostMoved
                        && !EventArrays.precedes(time, route, origin, events, front + mostMoved))) {
            near.add(time, route, origin, payload);
            nearTime = 0;
            groupEnd = last;
            return;
        }
        front = hole;
        for (; hole + WORDS < last && !EventArrays.precedes(time, route, origin, events, hole + WORDS); hole += WORDS) {
            EventArrays.copy(events, hole + WORDS, events, hole);
        }
        EventArrays.put(events, hole, time, route, origin, payload);
    }

    void forEach(EventSink sink) {
        near.forEach(sink);
        EventArrays.forEach(sorted, front, end, sink);
    }

    @Override
    boolean findFirst(long limit) {
        if (!near.isEmpty() && (front == groupEnd || EventOrder.before(near.events(), 0, sorted, front))) {
            promoteFromHeap();
            nearTime = near.isEmpty() ? Time.NEVER : 0;
        }
        return sorted[front + TIME] < limit;
    }

    private void clearGroups() {
        for (int nth = 0; nth < listedCount; nth++) {
            ends[listed[nth]] = 0;
        }
    }

    private int groupOf(long route) {
        return grouping.of(Event.receiver(route)) >> mergeBits;
    }

    /** Sizes the arrays for events of some length, and returns how many words of {@code present} are in use. */
    private int makeRoom(int length) {
        int events = length / WORDS;
        mergeBits = Math.max(0, bitsOf(grouping.count()) - bitsOf(events) - sparsestBits);
        int groups = (grouping.count() >> mergeBits) + 1;
        if (ends.length < groups) {
            ends = new int[groups];
            present = new long[Math.ceilDiv(groups, Long.SIZE)];
        }
        if (sorted.length <= headroom + length) {
            sorted = new long[headroom + unsorted.events.length + 1];
        }
        if (listed.length <= events) {
            listed = new int[unsorted.events.length / WORDS + 1];
            ranges = new int[listed.length + 1];
        }
        return Math.ceilDiv(groups, Long.SIZE);
    }

    private void count(long[] events, int length) {
        for (int at = 0; at < length; at += WORDS) {
            int group = groupOf(events[at + ROUTE]);
            ends[group] += WORDS;
            present[group >> 6] |= 1L << group;
        }
    }

    private void list(int words) {
        int count = 0;
        for (int word = 0; word < words; word++) {
            for (long bits = present[word]; bits != 0; bits &= bits - 1) {
                listed[count++] = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
            }
            present[word] = 0;
        }
        listedCount = count;
    }

    /** Turns lengths into starts, and returns how much of {@code ranges} is filled. */
    private int startGroups() {
        int filled = 0;
        for (int nth = 0, start = headroom; nth < listedCount; nth++) {
            int length = ends[listed[nth]];
            ends[listed[nth]] = start;
            // Whether a group has several events is unpredictable, so it is written down in any case, and kept without
            // a branch.
            ranges[filled] = start;
            start += length;
            ranges[filled + 1] = start;
            filled += 2 * ((WORDS - length) >>> 31);
        }
        return filled;
    }

    private void scatter(long[] events, int length) {
        for (int at = 0; at < length; at += WORDS) {
            int group = groupOf(events[at + ROUTE]);
            int place = ends[group];
            ends[group] = place + WORDS;
            EventArrays.copy(events, at, sorted, place);
        }
    }

    private void sortGroups(int rangesEnd) {
        for (int at = 0; at < rangesEnd; at += 2) {
            sorter.sort(sorted, ranges[at], ranges[at + 1]);
        }
    }

    private static int bitsOf(int count) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(count);
    }
}

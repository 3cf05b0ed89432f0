package dev.nudge.engine.kernel;

import dev.nudge.engine.kernel.queue.Calendar;
import dev.nudge.engine.kernel.queue.Grouping;
import dev.nudge.engine.kernel.queue.Window;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;
import dev.nudge.engine.spec.Time;

/**
 * Chooses how long a partition's {@link Window}s are, from how densely its events lie. If too few would fall in one, the
 * partition has none, and takes its events from the calendar in order of time.
 */
final class WindowSizer {
    /** Opening a window costs about as much as it saves on this many events. */
    private static final Threshold FEWEST_EVENTS = new Threshold("fewest events in a window", 64, 0);

    /** A window's two arrays should leave most of the second-level cache to the model. */
    private static final Threshold MOST_EVENTS = new Threshold("most events in a window", 8192, 1);

    /** A group has at most one in this many of the partition's PEs. */
    private static final Threshold FEWEST_GROUPS = new Threshold("fewest groups in a window", 16, 1);

    /** The events between reviews double from the one to the other. */
    private static final Threshold FIRST_REVIEW = new Threshold("first review of windows", 1024, 1);

    private static final int LONGEST_REVIEW_BITS = 7;

    /** A context switch costs more than a cache miss, so a window may hold this many events for each process. */
    private static final int EVENTS_PER_PROCESS = 16;

    /** So many of the calendar's buckets in a window leave each PE's events nearly in order. */
    private static final int BUCKETS = 8;

    /** The calendar is slow if one event in this many goes to its near heap, or if this many share one time. */
    private static final Threshold TOLERABLE = new Threshold("events to one that is near", 8, 1);

    private final Partition partition;
    private final Settings settings;
    private IndependentGroups groups;

    /** The span that the groups were sought for, if they might serve a longer one, and otherwise "never". */
    private long sought;

    private long span;

    private int reviews;
    private long untilReview;
    private long events;
    private long since;
    private long nearAddsBefore;

    /** Over the windows since the last review: the sum of their sizes, and of the squares. */
    private double sizes;

    private double squares;

    WindowSizer(Partition partition, long time) {
        this.partition = partition;
        this.settings = partition.settings();
        this.groups = new IndependentGroups(partition.members.inGroups(null), 0);
        this.untilReview = FIRST_REVIEW.in(settings);
        this.since = time;
    }

    /** The longest that the next window may be, or 0 for none. */
    long span() {
        // A latency that is lowered stays in force for as long as it was, so the window under way is safe.
        return Math.min(span, partition.changes.leastLatency());
    }

    Grouping grouping() {
        return groups.grouping();
    }

    void opened(int size) {
        sizes += size;
        squares += (double) size * size;
    }

    /** Counts some events as dispatched, and returns whether it is time for a {@link #review}. */
    boolean dispatched(long count) {
        events += count;
        return events >= untilReview;
    }

    void review(long time) {
        double ticksPerEvent = (time - since + 1.0) / events;
        int processes = partition.processes();
        long most = Math.max(MOST_EVENTS.in(settings), (long) EVENTS_PER_PROCESS * processes);
        long wanted = Math.max(1, (long) (most * ticksPerEvent));
        boolean gains = span > 0 || wouldGain();
        if (gains && wanted > groups.span() && wanted / 2 >= sought) {
            int largest = Math.max(1, partition.members.size() / FEWEST_GROUPS.intIn(settings));
            groups = IndependentGroups.find(partition.phase.wiring, partition.members, wanted, largest);
            sought = groups.span() < wanted ? Time.NEVER : wanted;
        }
        long possible = Math.min(Math.min(wanted, groups.span()), partition.changes.leastLatency());
        span = gains && possible > 0 && holdsEnough(possible, ticksPerEvent, processes) ? possible : 0;
        partition.pending.calendar.limitWidth(span == 0 ? Time.NEVER : Math.max(1, span / BUCKETS));

        untilReview = FIRST_REVIEW.in(settings) << Math.min(++reviews, LONGEST_REVIEW_BITS);
        events = 0;
        since = time;
        nearAddsBefore = partition.pending.calendar.nearAdds();
        sizes = 0;
        squares = 0;
    }

    /**
     * Sorting by time alone is a little cheaper than grouping. Grouping wins where it spares context switches, cache misses on
     * a PE's links, the near heap, or the sorting of ties.
     */
    private boolean wouldGain() {
        Calendar calendar = partition.pending.calendar;
        long tolerable = TOLERABLE.in(settings);
        return partition.processes() > 0
                || partition.phase.wiring.links().size()
                        >= partition.phase.wiring.directory().size()
                || (calendar.nearAdds() - nearAddsBefore) * tolerable > events
                || calendar.countWithin(1) >= tolerable;
    }

    private boolean holdsEnough(long possible, double ticksPerEvent, int processes) {
        long fewest = FEWEST_EVENTS.in(settings);
        fewest = processes > 0 ? Math.min(2 * fewest, 2L * processes) : fewest;
        // Events may come in bursts, so the mean rate is not all: the company that a typical event has counts too.
        return possible / ticksPerEvent >= fewest
                || (sizes > 0 ? 2 * squares / sizes : partition.pending.calendar.countWithin(possible)) >= fewest;
    }
}

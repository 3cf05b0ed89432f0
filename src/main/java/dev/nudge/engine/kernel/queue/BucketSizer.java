package dev.nudge.engine.kernel.queue;

import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;
import dev.nudge.engine.spec.Time;
import java.util.Arrays;

/**
 * Chooses the width and number of a {@link Calendar}'s buckets from how fast its time moves. It asks for a rebuild only
 * after a number of operations in proportion to the size, so the cost per event is constant.
 */
final class BucketSizer {
    private static final int SAMPLE = 31;

    /** Below this size a sorted array is as fast as a wheel, and much smaller. */
    private static final Threshold SMALL = new Threshold("small calendar", 24, 2);

    /** The fewest events that are removed between two reviews. */
    private static final Threshold REVIEW = new Threshold("review of buckets", 1024, 1);

    /** Buckets of up to this many events are sorted so cheaply that they never widen. */
    private static final Threshold NARROW = new Threshold("narrow bucket", KeySorter.MOST_EVENTS, 0);

    /** A bucket holds about this fraction of the events, so that few are added to it once it is open. */
    private static final int SHARE = 32;

    /** If none is, buckets widen, though not past a size. New events then go to fewer places, which stay in the cache. */
    private static final int WIDENING = 4;

    private static final int FULLEST_WIDENED = 1024;

    /** A review is calm if fewer than one event in this many went to a heap. */
    private static final int CALM = 1000;

    /** Wide buckets are given up if more than one in this many did. */
    private static final int TOLERABLE = 50;

    /** A bucket's keys and events should fit the first two levels of cache. */
    private static final int FULLEST = 4096;

    /** The wheel spans this many times the mean wait of an event. */
    private static final int REACH = 16;

    private final int small;
    private final int review;
    private final int narrow;
    private long widest = Time.NEVER;
    private int shift;
    private int buckets;

    /** Buckets are wide after this many calm reviews. It doubles whenever they turn out too wide. */
    private long calmReviewsNeeded = 1;

    private long calmReviews;

    private long clockThen;
    private long removedThen;
    private long nextReview;
    private long sizeThen;

    /** The greatest size since the last review. A window, or a lull between bursts, may leave the calendar nearly empty. */
    private long peak;

    /** The sum of the sizes that were seen since the last review, and their number. */
    private long sizes;

    private long samples;

    private long heapedLimit;
    private long heapings;

    BucketSizer(Settings settings) {
        small = SMALL.intIn(settings);
        review = REVIEW.intIn(settings);
        narrow = NARROW.intIn(settings);
        nextReview = review / 4;
        heapedLimit = 2L * small;
    }

    void limitWidth(long ticks) {
        widest = ticks;
    }

    int small() {
        return small;
    }

    int shift() {
        return shift;
    }

    /** A power of two, or 0 for no wheel. */
    int buckets() {
        return buckets;
    }

    boolean isDue(long removed, long size) {
        peak = Math.max(peak, size);
        sizes += size;
        samples++;
        return removed >= nextReview || size > 4 * sizeThen + 2L * small;
    }

    /** Notes that an event went to a heap, and returns whether the heaps have grown enough for a review. */
    boolean heaped(int inHeaps, long size) {
        heapings++;
        return inHeaps > heapedLimit && inHeaps > size / 4;
    }

    /** Returns whether the calendar should be rebuilt, to the {@link #shift} and {@link #buckets} now set. */
    boolean review(Calendar calendar, long clock, long removed) {
        long size = Math.max(peak, calendar.size());
        long taken = removed - removedThen;
        // The two tests lie apart, so that a size near the limit does not have the calendar rebuilt at every review.
        if (buckets == 0 ? (size < small || heapings < taken / 4) : 3 * sizes < 2L * small * samples) {
            boolean hadWheel = buckets > 0;
            buckets = 0;
            shift = 0;
            return hadWheel;
        }
        double ticksPerEvent = (taken >= size && clock > clockThen) || calendar.size() == 0
                ? (double) (clock - clockThen) / Math.max(1, taken)
                : 1.5 * Math.max(0, medianTime(calendar) - clock) / size;
        long perBucket = widened(Math.clamp(size / SHARE, 4, FULLEST), taken);
        if (ticksPerEvent * perBucket > widest) {
            perBucket = Math.max(4, (long) (widest / ticksPerEvent));
        }
        double width = Math.max(1, Math.min(ticksPerEvent * perBucket, (double) widest));
        int wanted = Integer.highestOneBit((int) Math.min(1 << 22, 2 * REACH * size / perBucket));

        double misfit = width / Math.scalb(1.0, shift);

        // A wheel that is too large costs little, and the size of a model with bursts swings widely.
        boolean fits = misfit > 0.45 && misfit < 2.2 && wanted <= 2 * buckets && buckets <= 32L * wanted;
        if (fits && heapings < taken / 2) {
            return false;
        }
        int wantedShift = Math.min(Long.SIZE - 2, Math.getExponent(width * Math.sqrt(2)));
        boolean changes = wantedShift != shift || wanted != buckets || heapings >= taken / 2;
        shift = wantedShift;
        buckets = wanted;
        return changes;
    }

    /** The median time of a sample of the events. */
    private static long medianTime(Calendar calendar) {
        long[] sample = new long[SAMPLE];
        long stride = calendar.size() / SAMPLE + 1;
        long[] seen = {0};
        calendar.forEach((time, route, origin, payload) -> {
            if (seen[0] % stride == 0) {
                sample[(int) (seen[0] / stride)] = time;
            }
            seen[0]++;
        });
        int taken = (int) Math.ceilDiv(seen[0], stride);
        Arrays.sort(sample, 0, taken);
        return sample[taken / 2];
    }

    private long widened(long perBucket, long taken) {
        if (calmReviews < calmReviewsNeeded) {
            boolean calm = heapings < taken / CALM && perBucket > narrow;
            calmReviews = calm ? calmReviews + 1 : 0;
        } else if (heapings > taken / TOLERABLE) {
            calmReviews = 0;
            calmReviewsNeeded *= 2;
        }
        return calmReviews < calmReviewsNeeded
                ? perBucket
                : Math.max(perBucket, Math.min(WIDENING * perBucket, FULLEST_WIDENED));
    }

    /** Asks for no review until {@link #restart}. */
    void suspend() {
        heapedLimit = Long.MAX_VALUE;
    }

    void restart(long clock, long removed, long size, int inHeaps) {
        clockThen = clock;
        removedThen = removed;
        sizeThen = Math.max(peak, size);
        peak = size;
        sizes = size;
        samples = 1;
        nextReview = removed + Math.max(review, 2 * sizeThen);
        heapedLimit = 2L * Math.max(inHeaps, small);
        heapings = 0;
    }
}

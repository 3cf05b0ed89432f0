package dev.nudge.engine.kernel;

/**
 * Chooses the width and number of a {@link Calendar}'s buckets from how fast its time moves. It asks for a rebuild only
 * after a number of operations in proportion to the size, so the cost per event is constant.
 */
final class BucketSizer {
    static final int SAMPLE = 31;

    /** Below this size a heap is as fast as a wheel, and much smaller. */
    private static final int SMALL = 24;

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

    private int shift;
    private int buckets;

    /** Buckets are wide after this many calm reviews. It doubles whenever they turn out too wide. */
    private long patience = 1;

    private long calmReviews;

    private long clockThen;
    private long removedThen;
    private long nextReview = 256;
    private long sizeThen;
    private long heapedLimit = 2 * SMALL;
    private long heapings;

    int shift() {
        return shift;
    }

    /** A power of two, or 0 for no wheel. */
    int buckets() {
        return buckets;
    }

    boolean isDue(long removed, long size) {
        return removed >= nextReview || size > 4 * sizeThen + 2 * SMALL;
    }

    /** Notes that an event went to a heap, and returns whether the heaps have grown enough for a review. */
    boolean heaped(int inHeaps, long size) {
        heapings++;
        return inHeaps > heapedLimit && inHeaps > size / 4;
    }

    /** Returns whether the calendar should be rebuilt, to the {@link #shift} and {@link #buckets} now set. */
    boolean review(Calendar calendar, long clock, long removed) {
        long size = calendar.size();
        if (size < (buckets == 0 ? SMALL : SMALL / 2)) {
            boolean hadWheel = buckets > 0;
            buckets = 0;
            shift = 0;
            return hadWheel;
        }
        long taken = removed - removedThen;
        double ticksPerEvent = taken >= size && clock > clockThen
                ? (double) (clock - clockThen) / taken
                : 1.5 * Math.max(0, calendar.typicalTime() - clock) / size;
        long perBucket = widened(Math.clamp(size / SHARE, 4, FULLEST), taken);
        double width = Math.max(1, ticksPerEvent * perBucket);
        int wanted = Integer.highestOneBit((int) Math.min(1 << 22, 2 * REACH * size / perBucket));

        double misfit = width / Math.scalb(1.0, shift);
        boolean fits = misfit > 0.45 && misfit < 2.2 && wanted <= 2 * buckets && buckets <= 4 * wanted;
        if (fits && heapings < taken / 2) {
            return false;
        }
        shift = Math.min(Long.SIZE - 2, Math.getExponent(width * Math.sqrt(2)));
        buckets = wanted;
        return true;
    }

    private long widened(long perBucket, long taken) {
        if (calmReviews < patience) {
            boolean calm = heapings < taken / CALM && perBucket > KeySorter.MOST_EVENTS;
            calmReviews = calm ? calmReviews + 1 : 0;
        } else if (heapings > taken / TOLERABLE) {
            calmReviews = 0;
            patience *= 2;
        }
        return calmReviews < patience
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
        sizeThen = size;
        nextReview = removed + Math.max(1024, 2 * size);
        heapedLimit = 2L * Math.max(inHeaps, SMALL);
        heapings = 0;
    }
}

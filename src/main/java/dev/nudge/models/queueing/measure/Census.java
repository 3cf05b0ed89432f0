package dev.nudge.models.queueing.measure;

/**
 * Counts the customers inside a station or a network, and the time that they have spent there. Unlike a metric it
 * counts from the start of the run. Those of several PEs add up, so a customer may enter one and leave another.
 *
 * <p>By Little's law, the area under the number inside is the time of all who left. What it has beyond that is the time
 * of those still inside, less that which the others carried over from the warm-up: the time that the figures leave out.
 */
public final class Census {
    private final long warmup;
    private long inside;

    /** Over those inside: the sum of the times at which they came, or at which the warm-up ended if that is later. */
    private double measuredSince;

    /** Of those who left after the warm-up: how many, their whole time, and the part of it before the warm-up's end. */
    private long left;

    private double time;
    private double carriedOver;

    Census(long warmup) {
        this.warmup = warmup;
    }

    public long inside() {
        return inside;
    }

    /** Counts some customers as inside since a time, or with a negative count takes that back. */
    void enter(long since, long count) {
        inside += count;
        measuredSince += (double) count * Math.max(since, warmup);
    }

    void leave(long since, long now) {
        enter(since, -1);
        if (now >= warmup) {
            left++;
            time += (double) (now - since);
            carriedOver += (double) Math.max(0, warmup - since);
        }
    }

    void add(Census other) {
        inside += other.inside;
        measuredSince += other.measuredSince;
        left += other.left;
        time += other.time;
        carriedOver += other.carriedOver;
    }

    /** The number who left after the warm-up. */
    long left() {
        return left;
    }

    /**
     * Whether the time left out is more than a least share of that which was measured, and more than so many standard
     * errors of a mean. Times are taken to vary as an exponential's do.
     */
    boolean leavesOutMoreThan(double leastShare, double standardErrors, long end) {
        double leftOut = (double) inside * end - measuredSince - carriedOver;
        return inside > 0
                && (left == 0 || leftOut > time * Math.max(leastShare, standardErrors / Math.sqrt((double) left)));
    }
}

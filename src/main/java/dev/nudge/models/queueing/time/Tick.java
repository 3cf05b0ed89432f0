package dev.nudge.models.queueing.time;

import dev.nudge.models.queueing.document.Node;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The step of the clock, to which every time in a network is rounded. It is a millionth of the file's unit, unless that
 * would distort the file's times.
 */
public record Tick(long perUnit) {
    /** Digests depend on the tick, so every file that this one serves must keep it. */
    static final Tick DEFAULT = new Tick(1_000_000);

    /** The share of a time by which rounding may change it. It is also the resolution of the histograms. */
    static final double TOLERANCE = 1e-3;

    /** The longest time, which leaves room in a long to add a few up. */
    public static final long MOST_TICKS = 1_000_000_000_000_000_000L;

    /** A finer tick is made this much finer than it must be, if the clock also has this much range to spare. */
    private static final long MARGIN = 1000;

    /**
     * A time in the file that the tick must serve.
     *
     * @param length in the file's unit
     * @param isServedBy whether rounding to a tick keeps it within the tolerance
     */
    record Need(Node node, String what, double length, Predicate<Tick> isServedBy) {}

    /** The tick for some times. It is an error if the shortest and the longest are too far apart for any. */
    static Tick serving(List<Need> needs) {
        Need longest = Collections.max(needs, Comparator.comparingDouble(Need::length));
        double finest = MOST_TICKS / Math.max(1, longest.length());
        Tick tick = DEFAULT;
        for (Optional<Need> unmet = tick.firstUnmet(needs); unmet.isPresent(); unmet = tick.firstUnmet(needs)) {
            if (tick.perUnit * 10.0 > finest) {
                throw unmet.get()
                        .node()
                        .error(unmet.get().what() + " is too short beside " + longest.what() + " ("
                                + longest.node().place()
                                + "): no tick is fine enough for the one and lets the clock reach"
                                + " the other. Bring them closer, or give a time that does not matter as 0");
            }
            tick = new Tick(tick.perUnit * 10);
        }
        boolean hasRoom = (double) tick.perUnit * MARGIN * MARGIN <= finest;
        return tick.perUnit > DEFAULT.perUnit && hasRoom ? new Tick(tick.perUnit * MARGIN) : tick;
    }

    /** A time in the file's unit as the nearest number of ticks. */
    public long ticks(double time) {
        return Math.min(MOST_TICKS, Math.round(time * perUnit));
    }

    /** As {@link #ticks}, but at least one, so that a station always has some lookahead. */
    public long positiveTicks(double time) {
        return Math.max(1, ticks(time));
    }

    public double units(double ticks) {
        return ticks / perUnit;
    }

    /** Whether rounding changes a time by no more than the tolerated share of {@code whole}. */
    boolean keeps(double time, double whole) {
        return Math.abs(units((double) ticks(time)) - time) <= TOLERANCE * whole;
    }

    private Optional<Need> firstUnmet(List<Need> needs) {
        return needs.stream().filter(need -> !need.isServedBy().test(this)).findFirst();
    }
}

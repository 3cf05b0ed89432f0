package dev.nudge.kernel;

import dev.nudge.blueprint.Time;
import dev.nudge.run.Counter;
import dev.nudge.run.Counts;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A partition's incoming channels: how far they let it go, and the record of its waits for them. */
final class Inlets {
    private final List<Inlet> all = new ArrayList<>();
    private final Predicate<Inlet> matters;

    /** A bound on all channels at once, from a flush. */
    private long floor;

    private boolean waiting;
    private boolean poked;

    /** {@code matters} says whether a channel is in the effective source set at the moment. */
    Inlets(long floor, Predicate<Inlet> matters) {
        this.floor = floor;
        this.matters = matters;
    }

    void add(Inlet inlet) {
        all.add(inlet);
    }

    boolean isEmpty() {
        return all.isEmpty();
    }

    void raiseFloor(long bound) {
        floor = Math.max(floor, bound);
    }

    long boundOf(Inlet inlet) {
        return Math.max(floor, inlet.bound());
    }

    /** The least bound of those that are not sampled. */
    long horizon() {
        long least = Time.NEVER;
        for (int i = 0; i < all.size(); i++) {
            Inlet inlet = all.get(i);
            least = inlet.isSampled() ? least : Math.min(least, inlet.bound());
        }
        return Math.max(floor, least);
    }

    /** The channel with the least bound of those that matter. */
    @Nullable
    Inlet hindmost() {
        Inlet least = null;
        for (int i = 0; i < all.size(); i++) {
            Inlet inlet = all.get(i);
            if ((least == null || inlet.bound() < least.bound()) && matters.test(inlet)) {
                least = inlet;
            }
        }
        return least;
    }

    /** Whether the last slice ended with an event that waits for a bound. */
    boolean areAwaited() {
        return waiting;
    }

    /** Notes that a bound rose, and returns whether an event was waiting for it. */
    boolean poke(Inlet inlet) {
        boolean awaited = waiting && matters.test(inlet);
        poked |= awaited;
        return awaited;
    }

    /** Whether an awaited bound rose before the slice under way. */
    boolean werePoked() {
        return poked;
    }

    void endSlice(boolean worked, boolean waits, Counts counts) {
        if (waits && (worked || !waiting)) {
            counts.increment(Counter.BOUND_WAITS);
        }
        if (poked && !worked) {
            counts.increment(Counter.EXTRANEOUS_SWITCHES);
        }
        waiting = waits;
        poked = false;
    }
}

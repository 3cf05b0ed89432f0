package dev.nudge.engine.kernel;

import dev.nudge.engine.kernel.process.ChannelBound;
import dev.nudge.engine.run.result.Counter;
import dev.nudge.engine.run.result.Counts;
import dev.nudge.engine.spec.Time;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A partition's incoming channels: how far they let it go, and the record of its waits for them. */
final class InputChannels {
    private final List<InputChannel> all = new ArrayList<>();
    private final Predicate<InputChannel> matters;

    /** A bound on all channels at once, from a flush. */
    private long floor;

    private boolean waiting;
    private boolean poked;

    /** {@code matters} says whether a channel is in the effective source set at the moment. */
    InputChannels(long floor, Predicate<InputChannel> matters) {
        this.floor = floor;
        this.matters = matters;
    }

    void add(InputChannel input) {
        all.add(input);
    }

    boolean isEmpty() {
        return all.isEmpty();
    }

    void raiseFloor(long bound) {
        floor = Math.max(floor, bound);
    }

    long boundOf(ChannelBound input) {
        return Math.max(floor, input.bound());
    }

    /** The least bound of those that are not sampled. */
    long horizon() {
        long least = Time.NEVER;
        for (int i = 0; i < all.size(); i++) {
            InputChannel input = all.get(i);
            least = input.isSampled() ? least : Math.min(least, input.bound());
        }
        return Math.max(floor, least);
    }

    /** The channel with the least bound of those that matter. */
    @Nullable
    InputChannel slowest() {
        InputChannel least = null;
        for (int i = 0; i < all.size(); i++) {
            InputChannel input = all.get(i);
            if ((least == null || input.bound() < least.bound()) && matters.test(input)) {
                least = input;
            }
        }
        return least;
    }

    /** Whether the last slice ended with an event that waits for a bound. */
    boolean areAwaited() {
        return waiting;
    }

    /** Notes that a bound rose, and returns whether an event was waiting for it. */
    boolean poke(InputChannel input) {
        boolean awaited = waiting && matters.test(input);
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

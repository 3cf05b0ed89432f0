package dev.nudge.models.queueing.general;

import dev.nudge.Context;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Timers that run an action and can be cancelled. The engine's timer carries only a handle: a slot and the number of
 * times that the slot has been used. A cancelled timer still arrives, finds that the number has moved on, and does nothing.
 */
final class Timers {
    /** A handle that no timer has. */
    static final long NONE = -1;

    private @Nullable Runnable[] actions = new Runnable[4];
    private int[] uses = new int[actions.length];
    private int[] freeSlots = new int[actions.length];
    private int free;
    private int slots;

    /** Returns the handle. */
    long set(Context pe, long delay, Runnable action) {
        if (free == 0 && slots == actions.length) {
            actions = Arrays.copyOf(actions, 2 * slots);
            uses = Arrays.copyOf(uses, 2 * slots);
            freeSlots = Arrays.copyOf(freeSlots, 2 * slots);
        }
        int slot = free > 0 ? freeSlots[--free] : slots++;
        actions[slot] = action;
        long handle = (long) uses[slot] << Integer.SIZE | slot;
        pe.timer(delay, handle);
        return handle;
    }

    /** Whether a timer has neither run nor been cancelled. */
    boolean isPending(long handle) {
        return handle != NONE && uses[(int) handle] == (int) (handle >> Integer.SIZE);
    }

    /** The actions of the pending timers. */
    Stream<Runnable> pending() {
        return IntStream.range(0, slots).boxed().flatMap(slot -> Stream.ofNullable(actions[slot]));
    }

    /** Ends a timer and returns its action, or null if it has already run or been cancelled. */
    @Nullable
    Runnable take(long handle) {
        int slot = (int) handle;
        if (!isPending(handle)) {
            return null;
        }
        Runnable action = actions[slot];
        actions[slot] = null;
        uses[slot]++;
        freeSlots[free++] = slot;
        return action;
    }
}

package dev.nudge.engine.exchange.shared;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.agrona.concurrent.AtomicBuffer;

/**
 * Timestamps that only rise, each with one writer: pokes, and requests for appointments. Slots between the same two
 * workers share cache lines, so that one miss fetches them all; others never do.
 */
public final class Slots {
    private final int[] offsets;
    private final AtomicBuffer buffer;

    /** Lays out {@code count} slots. {@code lane} gives a number that is equal for those of the same two workers. */
    public Slots(Memory memory, int count, IntUnaryOperator lane) {
        offsets = new int[count];
        Map<Integer, Integer> nextInLane = new HashMap<>();
        int size = 0;
        for (int slot = 0; slot < count; slot++) {
            int offset = nextInLane.getOrDefault(lane.applyAsInt(slot), 0);
            if (offset % Memory.LINE == 0) {
                offset = size;
                size += Memory.LINE;
            }
            offsets[slot] = offset;
            nextInLane.put(lane.applyAsInt(slot), offset + Long.BYTES);
        }
        buffer = memory.allocate(size);
    }

    /** Raises a slot, and returns whether it rose. Only the slot's writer may call this. */
    public boolean raiseRelease(int slot, long time) {
        // Plain: the one writer reads its own last store.
        if (time <= buffer.getLong(offsets[slot])) {
            return false;
        }
        // Pairs with getAcquire: whoever sees the time sees the ring tail that was published before it.
        buffer.putLongRelease(offsets[slot], time);
        return true;
    }

    /** Brings a slot into the cache. Since nothing waits for the result, several such loads overlap. */
    public void prefetch(int slot) {
        buffer.getLongOpaque(offsets[slot]);
    }

    /** A slot's time; 0 until it is first raised. */
    public long getAcquire(int slot) {
        return buffer.getLongAcquire(offsets[slot]);
    }
}

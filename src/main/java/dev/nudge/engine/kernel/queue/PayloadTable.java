package dev.nudge.engine.kernel.queue;

import dev.nudge.engine.spec.Event;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Keeps the object payloads of queued events, so that the queues hold nothing but longs. An event has its object's index. */
public final class PayloadTable {
    private static final Object[] NO_OBJECTS = {};
    private static final int[] NO_INDICES = {};

    private @Nullable Object[] objects = NO_OBJECTS;

    /** A stack, so that a new object takes the place of the last one removed, which is in the cache. */
    private int[] freeIndices = NO_INDICES;

    private int free;
    private int used;

    /** The payload word of an event: the primitive if it has no object, or else the index at which that is now kept. */
    public long wordFor(long payload, @Nullable Object object) {
        return object == null ? payload : add(object);
    }

    /** Keeps an object, and returns its index. */
    public int add(Object object) {
        if (free == 0) {
            extend();
        }
        int index = freeIndices[--free];
        objects[index] = object;
        return index;
    }

    public boolean isEmpty() {
        return free == used;
    }

    /** The object of an event, or null if its payload is a primitive. */
    public @Nullable Object get(long route, long payload) {
        return Event.kind(route) == Event.OBJECT ? objects[(int) payload] : null;
    }

    /** As {@link #get}, and forgets the object. */
    public @Nullable Object remove(long route, long payload) {
        if (Event.kind(route) != Event.OBJECT) {
            return null;
        }
        Object object = objects[(int) payload];
        objects[(int) payload] = null;
        freeIndices[free++] = (int) payload;
        return object;
    }

    private void extend() {
        if (used == objects.length) {
            int length = EventArrays.grown(used, 2);
            freeIndices = new int[length];
            objects = Arrays.copyOf(objects, length);
        }
        freeIndices[free++] = used++;
    }
}

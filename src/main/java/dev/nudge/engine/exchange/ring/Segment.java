package dev.nudge.engine.exchange.ring;

import dev.nudge.engine.exchange.shared.Memory;
import dev.nudge.engine.spec.Event;
import org.agrona.concurrent.AtomicBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A circular buffer of a {@link Ring}'s records, and its layout. Positions count from the start of the ring.
 *
 * <pre>
 *   0     tail: the end of the records published   (the writer's line)
 *   8     the last tail that left no room
 *   128   head: the end of the records consumed    (the reader's line)
 *   256   records of 32 bytes, each the four words of an {@link Event}
 * </pre>
 *
 * A control record is a marker or a null message. A null has its bound as the time, its channel as the payload, and in
 * place of an origin its state, which the writer and the reader race to change once.
 */
final class Segment {
    static final int TAIL = 0;
    static final int FULL_AT = 8;
    static final int HEAD = Memory.LINE;
    static final int TIME = Event.TIME * Long.BYTES;
    static final int ROUTE = Event.ROUTE * Long.BYTES;
    static final int ORIGIN = Event.ORIGIN * Long.BYTES;
    static final int PAYLOAD = Event.PAYLOAD * Long.BYTES;

    static final long MARKER = Event.route(0, 0, Event.CONTROL, 0);
    static final long NULL_MESSAGE = Event.route(0, 0, Event.CONTROL, 1);

    static final long WAITING = 0;
    static final long TAKEN = 1;
    static final long CANCELLED = 2;

    private static final int RECORDS = 2 * Memory.LINE;
    private static final int RECORD = Event.WORDS * Long.BYTES;

    final AtomicBuffer buffer;
    final int capacity;

    /** The position of its first record. */
    final long start;

    final @Nullable Segment previous;

    /** Volatile, and written after this segment's last tail and before any bound that covers a record in the next. */
    volatile @Nullable Segment next;

    /** The capacity is a power of two. */
    Segment(Memory memory, int capacity, long start, @Nullable Segment previous) {
        this.buffer = memory.allocate(RECORDS + capacity * RECORD);
        this.capacity = capacity;
        this.start = start;
        this.previous = previous;
    }

    int offsetOf(long position) {
        return RECORDS + ((int) position & (capacity - 1)) * RECORD;
    }
}

package dev.nudge.engine.exchange;

import dev.nudge.engine.spec.Event;
import java.util.Queue;
import org.agrona.concurrent.AtomicBuffer;
import org.jctools.queues.varhandle.SpscUnboundedVarHandleArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * The FIFO from one worker to another, and the layout of its buffer.
 *
 * <pre>
 *   0     tail: records published, ever   (the writer's line)
 *   128   head: records consumed, ever    (the reader's line)
 *   256   records of 32 bytes, each the four words of an {@link Event}
 * </pre>
 *
 * A control record is a marker or a null message. A null has its bound as the time, its channel as the payload, and in
 * place of an origin its state, which the writer and the reader race to change once. Objects cannot go off-heap: they
 * travel beside the ring, in the same order as their records.
 */
public final class Ring {
    static final int TAIL = 0;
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

    final int from;
    final int to;
    final int capacity;

    private final Memory memory;

    /** Made by the writer when it first sends. Volatile, and written before any poke that covers a record in it. */
    private volatile @Nullable Storage storage;

    record Storage(AtomicBuffer buffer, Queue<Object> objects) {}

    /** The capacity is a power of two. */
    public Ring(Memory memory, int from, int to, int capacity) {
        this.memory = memory;
        this.from = from;
        this.to = to;
        this.capacity = capacity;
    }

    static int offsetOf(long position, int capacity) {
        return RECORDS + ((int) position & (capacity - 1)) * RECORD;
    }

    Storage allocate() {
        Storage made = new Storage(
                memory.allocate(RECORDS + capacity * RECORD),
                new SpscUnboundedVarHandleArrayQueue<>(Math.clamp(capacity, 16, 256)));
        storage = made;
        return made;
    }

    @Nullable
    Storage storage() {
        return storage;
    }
}

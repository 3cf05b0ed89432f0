package dev.nudge.engine.activity;

import dev.nudge.Context;
import dev.nudge.engine.spec.Time;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A delay, and perhaps an action to run when it is over. Unlike other occurrences it is not done until its turn comes. */
final class Timeout extends Occurrence<Long> {
    final long time;

    /** Its place in the order of scheduling, which breaks ties. */
    long number;

    /** Its place in the {@link Heap}, or -1. */
    private int position = -1;

    private final @Nullable Consumer<Context> action;

    Timeout(Agenda agenda, long time, @Nullable Consumer<Context> action) {
        super(agenda);
        this.time = time;
        this.action = action;
    }

    @Override
    protected Long result() {
        return time;
    }

    @Override
    protected void processed() {
        agenda.host.timedOut();
        if (action != null) {
            action.accept(agenda.host.context());
        }
    }

    @Override
    protected void cancelled() {
        if (position >= 0) {
            agenda.timeouts.remove(this);
        }
    }

    @Override
    public String toString() {
        return "the timeout at " + time;
    }

    private boolean precedes(Timeout other) {
        return time < other.time || (time == other.time && number < other.number);
    }

    /** A binary heap from which any timeout can be removed, so that a cancelled one leaves nothing behind. */
    static final class Heap {
        private static final @Nullable Timeout[] NONE = {};

        private @Nullable Timeout[] heap = NONE;
        private int size;
        private long added;

        /** The earliest time, or {@link Time#NEVER}. */
        long firstTime() {
            return size == 0 ? Time.NEVER : at(0).time;
        }

        void add(Timeout timeout) {
            if (size == heap.length) {
                heap = Arrays.copyOf(heap, Math.max(2, 2 * size));
            }
            timeout.number = added++;
            siftUp(timeout, size++);
        }

        Timeout removeFirst() {
            Timeout first = at(0);
            remove(first);
            return first;
        }

        void remove(Timeout timeout) {
            int hole = timeout.position;
            Timeout moved = at(--size);
            heap[size] = null;
            timeout.position = -1;
            if (moved == timeout) {
                return;
            }
            for (int child = 2 * hole + 1; child < size; child = 2 * hole + 1) {
                child += child + 1 < size && at(child + 1).precedes(at(child)) ? 1 : 0;
                if (!at(child).precedes(moved)) {
                    break;
                }
                put(at(child), hole);
                hole = child;
            }
            siftUp(moved, hole);
        }

        private void siftUp(Timeout timeout, int from) {
            int hole = from;
            for (; hole > 0 && timeout.precedes(at((hole - 1) / 2)); hole = (hole - 1) / 2) {
                put(at((hole - 1) / 2), hole);
            }
            put(timeout, hole);
        }

        private void put(Timeout timeout, int position) {
            heap[position] = timeout;
            timeout.position = position;
        }

        private Timeout at(int position) {
            return Objects.requireNonNull(heap[position]);
        }
    }
}

package dev.nudge.engine.activity;

import dev.nudge.engine.spec.Time;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An item whose turn comes at a stated time, unless it is cancelled first. */
abstract class Delay extends Item {
    private static final int NOWHERE = -1;

    final long time;

    /** Its place in the order of scheduling, which breaks ties. */
    private long number;

    /** Its place in the {@link Heap}. */
    private int position = NOWHERE;

    private boolean cancelled;

    Delay(long time) {
        this.time = time;
    }

    /** Its time has come. Returns the activity that is to run now, if any. */
    abstract @Nullable Task elapsed();

    /** Whether anything would follow from its elapsing. */
    boolean isAwaited() {
        return true;
    }

    @Override
    final @Nullable Task happen() {
        return cancelled ? null : elapsed();
    }

    private boolean precedes(Delay other) {
        return time < other.time || (time == other.time && number < other.number);
    }

    /** A binary heap from which any delay can be removed, so that a cancelled one leaves nothing behind. */
    static final class Heap {
        private static final @Nullable Delay[] NONE = {};

        private @Nullable Delay[] heap = NONE;
        private int size;
        private long added;
        private long firstTime = Time.NEVER;

        /** The earliest time, or {@link Time#NEVER}. */
        long firstTime() {
            return firstTime;
        }

        boolean anyIsAwaited() {
            for (int position = 0; position < size; position++) {
                if (at(position).isAwaited()) {
                    return true;
                }
            }
            return false;
        }

        void add(Delay delay) {
            if (size == heap.length) {
                heap = Arrays.copyOf(heap, Math.max(4, 2 * size));
            }
            delay.number = added++;
            firstTime = Math.min(firstTime, delay.time);
            siftUp(delay, size++);
        }

        Delay removeFirst() {
            Delay first = at(0);
            remove(first);
            return first;
        }

        /** Keeps a delay from elapsing, whether or not it is in the heap. */
        void cancel(Delay delay) {
            delay.cancelled = true;
            if (delay.position != NOWHERE) {
                remove(delay);
            }
        }

        private void remove(Delay delay) {
            Delay moved = at(--size);
            heap[size] = null;
            if (moved != delay) {
                siftUp(moved, siftDown(moved, delay.position));
            }
            delay.position = NOWHERE;
            firstTime = size == 0 ? Time.NEVER : at(0).time;
        }

        /** Moves a hole down until no child precedes a delay, and returns where it is then. */
        private int siftDown(Delay delay, int from) {
            int hole = from;
            for (int child = 2 * hole + 1; child < size; child = 2 * hole + 1) {
                child += child + 1 < size && at(child + 1).precedes(at(child)) ? 1 : 0;
                if (!at(child).precedes(delay)) {
                    break;
                }
                put(at(child), hole);
                hole = child;
            }
            return hole;
        }

        private void siftUp(Delay delay, int from) {
            int hole = from;
            for (; hole > 0 && delay.precedes(at((hole - 1) / 2)); hole = (hole - 1) / 2) {
                put(at((hole - 1) / 2), hole);
            }
            put(delay, hole);
        }

        private void put(Delay delay, int position) {
            heap[position] = delay;
            delay.position = position;
        }

        private Delay at(int position) {
            return Objects.requireNonNull(heap[position]);
        }
    }
}

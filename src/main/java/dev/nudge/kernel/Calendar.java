package dev.nudge.kernel;

import static dev.nudge.run.Event.TIME;

import dev.nudge.run.Event;
import java.util.Arrays;

/**
 * A partition's pending events, in order, at a constant cost each for most models and O(log n) for any.
 *
 * <p>Time is cut into buckets of equal width, on a wheel. Adding an event appends it to its bucket, unsorted. A bucket
 * is sorted once, when it is opened. Events for the open bucket or earlier go to the <em>near</em> heap, and those
 * beyond the wheel to the <em>far</em> heap. A small calendar is the near heap alone. {@link Dial} sets the width.
 */
public final class Calendar implements EventSink {
    /** What {@link #first} returns when no event is early enough. */
    public static final int NONE = -1;

    /** Where the near heap's first event is copied, so that callers find every event in one array. */
    private static final int NEAR_COPY = 0;

    private static final int[] NO_WHEEL = {};

    private final Chunks chunks = new Chunks();
    private final BucketSorter sorter = new BucketSorter();
    private final Dial dial = new Dial();
    private EventHeap near = new EventHeap();
    private EventHeap far = new EventHeap();

    private int[] wheel = NO_WHEEL;
    private int mask;
    private int shift;

    /** The number of the open bucket: its start time, shifted. */
    private long open = Long.MAX_VALUE;

    private int openList = Chunks.EMPTY;
    private int openSize;
    private int cursor;

    private long added;
    private long removed;
    private long clock;

    /** An empty calendar, whose events will lie at or after a time. */
    public Calendar(long start) {
        clock = start;
    }

    public long size() {
        return added - removed;
    }

    /** The array in which {@link #first} points. An addition may replace it. */
    public long[] events() {
        return chunks.words();
    }

    @Override
    public void add(long time, long route, long origin, long payload) {
        added++;
        long bucket = time >>> shift;
        if (Long.compareUnsigned(bucket - open - 1, mask) < 0) {
            int spoke = (int) bucket & mask;
            wheel[spoke] = chunks.append(wheel[spoke], time, route, origin, payload);
        } else {
            addToHeap(time, route, origin, payload);
        }
    }

    /** The offset in {@link #events} of the first event if it is before a limit, or else {@link #NONE}. */
    public int first(long limit) {
        int at = cursor < openSize && near.isEmpty() ? sorter.offset(cursor) : findFirst(limit);
        return at != NONE && chunks.words()[at + TIME] < limit ? at : NONE;
    }

    /** Removes the event that {@link #first} has just returned. */
    public void remove(int at) {
        clock = chunks.words()[at + TIME];
        removed++;
        if (at == NEAR_COPY) {
            near.removeFirst();
        } else {
            cursor++;
        }
    }

    /** Shows every event, in no order. It changes nothing, so several threads may do it at once. */
    public void forEach(EventSink sink) {
        near.forEach(sink);
        for (int rank = cursor; rank < openSize; rank++) {
            Words.pass(chunks.words(), sorter.offset(rank), sink);
        }
        for (int list : wheel) {
            chunks.forEach(list, sink);
        }
        far.forEach(sink);
    }

    private void addToHeap(long time, long route, long origin, long payload) {
        (time >>> shift <= open ? near : far).add(time, route, origin, payload);
        if (dial.heaped(near.size() + far.size(), size())) {
            review();
        }
    }

    private int findFirst(long limit) {
        if (dial.isDue(removed, size())) {
            review();
        }
        if (near.isEmpty()) {
            return cursor < openSize || openNext(limit) ? sorter.offset(cursor) : NONE;
        }
        if (cursor < openSize && Event.before(chunks.words(), sorter.offset(cursor), near.events(), 0)) {
            return sorter.offset(cursor);
        }
        Words.copy(near.events(), 0, chunks.words(), NEAR_COPY);
        return NEAR_COPY;
    }

    /** Opens the next bucket that holds anything, unless it starts at or after the limit: more may yet come for it. */
    private boolean openNext(long limit) {
        if (size() == 0 || limit <= 0) {
            return false;
        }
        chunks.free(openList);
        openList = Chunks.EMPTY;
        long last = (limit - 1) >>> shift;
        if (size() == far.size()) {
            open = Math.max(open, Math.min(last, (far.events()[TIME] >>> shift) - 1));
            refill();
        }
        while (openList == Chunks.EMPTY && open < last && size() > far.size()) {
            int spoke = (int) ++open & mask;
            openList = wheel[spoke];
            wheel[spoke] = Chunks.EMPTY;
        }
        refill();
        cursor = 0;
        openSize = sorter.sort(chunks, openList);
        return openSize > 0;
    }

    /** Moves onto the wheel the far events that it now reaches. */
    private void refill() {
        while (!far.isEmpty() && (far.events()[TIME] >>> shift) - open <= mask) {
            added--;
            far.moveFirstTo(this);
        }
    }

    private void review() {
        if (dial.review(this, clock, removed)) {
            rebuild();
        }
        dial.restart(clock, removed, size(), near.size() + far.size());
    }

    private void rebuild() {
        EventHeap oldNear = near;
        EventHeap oldFar = far;
        int[] oldWheel = wheel;
        near = new EventHeap();
        far = new EventHeap();
        wheel = dial.buckets() == 0 ? NO_WHEEL : new int[dial.buckets()];
        mask = Math.max(0, wheel.length - 1);
        shift = dial.shift();
        open = wheel.length == 0 ? Long.MAX_VALUE : (clock >>> shift) - 1;

        long counted = added;
        dial.suspend();
        oldNear.forEach(this);
        oldFar.forEach(this);
        for (; cursor < openSize; cursor++) {
            Words.pass(chunks.words(), sorter.offset(cursor), this);
        }
        chunks.free(openList);
        openList = Chunks.EMPTY;
        for (int list : oldWheel) {
            for (int tail = list; tail != Chunks.EMPTY; tail = chunks.freeChunk(tail)) {
                Words.forEach(chunks.words(), Chunks.chunkStart(tail), tail, this);
            }
        }
        added = counted;
    }

    /** The median time of a sample of the events. */
    long typicalTime() {
        long[] sample = new long[Dial.SAMPLE];
        long stride = size() / sample.length + 1;
        long[] seen = {0};
        forEach((time, route, origin, payload) -> {
            if (seen[0]++ % stride == 0) {
                sample[(int) (seen[0] - 1) / (int) stride] = time;
            }
        });
        int taken = (int) Math.ceilDiv(seen[0], stride);
        Arrays.sort(sample, 0, taken);
        return sample[taken / 2];
    }
}

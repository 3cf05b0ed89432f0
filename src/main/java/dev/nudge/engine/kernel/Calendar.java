package dev.nudge.engine.kernel;

import static dev.nudge.engine.spec.Event.TIME;
import static dev.nudge.engine.spec.Event.WORDS;

import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.Time;
import java.util.Arrays;

/**
 * A partition's pending events, in order, at a constant cost each for most models and O(log n) for any.
 *
 * <p>Time is cut into buckets of equal width, on a wheel. Adding an event appends it to its bucket, unsorted. A bucket
 * is sorted once, when it is opened, into the <em>line</em> from which events are taken. Events for the open bucket or
 * earlier go to the <em>near</em> heap, and join the front of the line when their turn comes. Those beyond the wheel go
 * to the <em>far</em> heap. A small calendar has no wheel. {@link BucketSizer} sets the width.
 */
public final class Calendar implements EventSink {
    private static final int[] NO_WHEEL = {};

    /** Is shown each bucket as it is opened. */
    @FunctionalInterface
    public interface Preview {
        void show(long[] events, int length);
    }

    private final Chunks chunks;
    private final BucketSorter sorter = new BucketSorter();
    private final BucketSizer dial = new BucketSizer();
    private final Preview preview;
    private EventHeap near = new EventHeap();
    private EventHeap far = new EventHeap();
    private long nearTime = Time.NEVER;

    private int[] wheel = NO_WHEEL;
    private int mask;
    private int shift;
    private int onWheel;

    /** The number of the open bucket: its start time, shifted. */
    private long open = Long.MAX_VALUE;

    /** Sorted from {@code front} up to {@code end}, where a time of "never" stands guard. */
    private long[] line = {0, 0, 0, 0, Time.NEVER};

    private int front = WORDS;
    private int end = WORDS;

    /** For the dial, as of when {@code front} was {@code noted}: the events removed, and the time of the last. */
    private long removed;

    private long clock;
    private int noted = front;

    /** An empty calendar for some PEs, whose events will lie at or after a time. */
    public Calendar(long start, int pes, Preview preview) {
        this.chunks = new Chunks(pes + pes / 2);
        this.clock = start;
        this.preview = preview;
    }

    public long size() {
        return (long) onWheel + near.size() + far.size() + (end - front) / WORDS;
    }

    @Override
    public void add(long time, long route, long origin, long payload) {
        long bucket = time >>> shift;
        if (Long.compareUnsigned(bucket - open - 1, mask) >= 0) {
            addToHeap(time, route, origin, payload);
            return;
        }
        onWheel++;
        chunks.append(wheel, (int) bucket & mask, time, route, origin, payload);
    }

    /** Whether any event is before a limit. If so, the first is at {@link #first} in {@link #events}, until an add. */
    public boolean hasBefore(long limit) {
        long time = line[front + TIME];
        return (time < limit && time < nearTime) || findFirst(limit);
    }

    public long[] events() {
        return line;
    }

    public int first() {
        return front;
    }

    long firstTime() {
        return line[front + TIME];
    }

    /** Removes the event that {@link #hasBefore} has just found. */
    public void removeFirst() {
        front += WORDS;
    }

    /** Moves the events before a limit onto a pile. Their buckets are in order, but a whole bucket is not sorted. */
    void moveBefore(long limit, EventBuffer pile) {
        boolean moved;
        do {
            moved = moveBucket(limit, pile) || moveLine(limit, pile);
        } while (moved);
    }

    /** Offers an empty calendar the storage that the one it replaces has to spare. See {@link Chunks#succeed}. */
    void succeed(Calendar old) {
        chunks.succeed(old.chunks);
    }

    /** Shows every event, in no order. It changes nothing, so several threads may do it at once. */
    public void forEach(EventSink sink) {
        near.forEach(sink);
        EventArrays.forEach(line, front, end, sink);
        for (int list : wheel) {
            chunks.forEach(list, sink);
        }
        far.forEach(sink);
    }

    /** The median time of a sample of the events. */
    long typicalTime() {
        long[] sample = new long[BucketSizer.SAMPLE];
        long stride = size() / sample.length + 1;
        long[] seen = {0};
        forEach((time, route, origin, payload) -> {
            if (seen[0] % stride == 0) {
                sample[(int) (seen[0] / stride)] = time;
            }
            seen[0]++;
        });
        int taken = (int) Math.ceilDiv(seen[0], stride);
        Arrays.sort(sample, 0, taken);
        return sample[taken / 2];
    }

    /** Moves the next bucket, if nothing comes before it and it ends by the limit. */
    private boolean moveBucket(long limit, EventBuffer pile) {
        int spoke = (int) (open + 1) & mask;
        if (onWheel == 0
                || front < end
                || !near.isEmpty()
                || open + 1 >= limit >> shift
                || wheel[spoke] == Chunks.EMPTY) {
            return false;
        }
        int length = chunks.length(wheel[spoke]);
        int at = pile.extend(length);
        chunks.copy(wheel[spoke], pile.events, at);
        empty(spoke, length);
        noteRemovals();
        removed += length / WORDS;
        clock = pile.events[at + TIME];
        open++;
        refill();
        return true;
    }

    /** Moves some of the first events, if any is before the limit. */
    private boolean moveLine(long limit, EventBuffer pile) {
        if (!hasBefore(limit)) {
            return false;
        }
        long bound = Math.min(limit, nearTime);
        int to = line[end - WORDS + TIME] < bound ? end : front + WORDS;
        while (line[to + TIME] < bound) {
            to += WORDS;
        }
        int at = pile.extend(to - front);
        System.arraycopy(line, front, pile.events, at, to - front);
        front = to;
        return true;
    }

    private void addToHeap(long time, long route, long origin, long payload) {
        if (time >>> shift <= open) {
            near.add(time, route, origin, payload);
            nearTime = Math.min(nearTime, time);
        } else {
            far.add(time, route, origin, payload);
        }
        if (dial.heaped(near.size() + far.size(), size())) {
            noteRemovals();
            review();
        }
    }

    private boolean findFirst(long limit) {
        noteRemovals();
        if (dial.isDue(removed, size())) {
            review();
        }
        if (near.isEmpty()) {
            if (front == end) {
                openNext(limit);
            }
        } else if (front == end || Event.before(near.events(), 0, line, front)) {
            jumpTheLine();
        }
        noted = front;
        return line[front + TIME] < limit;
    }

    private void jumpTheLine() {
        if (front == 0) {
            EventArrays.pass(line, 0, near);
        } else {
            front -= WORDS;
        }
        EventArrays.copy(near.events(), 0, line, front);
        near.removeFirst();
        nearTime = near.isEmpty() ? Time.NEVER : near.events()[TIME];
    }

    /** Opens the next bucket that holds anything, unless it starts at or after the limit: more may yet come for it. */
    private void openNext(long limit) {
        long last = (limit - 1) >> shift;
        if (onWheel == 0 && !far.isEmpty()) {
            open = Math.max(open, Math.min(last, (far.events()[TIME] >>> shift) - 1));
            refill();
        }
        while (onWheel > 0 && open < last && front == end) {
            int spoke = (int) ++open & mask;
            if (wheel[spoke] != Chunks.EMPTY) {
                lineUp(spoke);
            }
        }
        refill();
    }

    private void lineUp(int spoke) {
        int length = chunks.length(wheel[spoke]);
        if (line.length <= length) {
            line = new long[Math.max(length + 1, EventArrays.grown(line.length, 0))];
        }
        sorter.sort(chunks, wheel[spoke], length, shift, line);
        empty(spoke, length);
        front = 0;
        end = length;
        line[end + TIME] = Time.NEVER;
        preview.show(line, length);
    }

    private void empty(int spoke, int length) {
        chunks.free(wheel[spoke]);
        wheel[spoke] = Chunks.EMPTY;
        onWheel -= length / WORDS;
    }

    /** Moves onto the wheel the far events that it now reaches. */
    private void refill() {
        while (!far.isEmpty() && (far.events()[TIME] >>> shift) - open <= mask) {
            far.moveFirstTo(this);
        }
    }

    private void noteRemovals() {
        if (front > noted) {
            removed += (front - noted) / WORDS;
            clock = line[front - WORDS + TIME];
            noted = front;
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
        nearTime = Time.NEVER;
        wheel = dial.buckets() == 0 ? NO_WHEEL : new int[dial.buckets()];
        mask = Math.max(0, wheel.length - 1);
        shift = dial.shift();
        onWheel = 0;
        open = wheel.length == 0 ? Long.MAX_VALUE : (clock >>> shift) - 1;

        dial.suspend();
        oldNear.forEach(this);
        oldFar.forEach(this);
        EventArrays.forEach(line, front, end, this);
        front = end;
        noted = end;
        for (int list : oldWheel) {
            for (int tail = list; tail != Chunks.EMPTY; tail = chunks.freeChunk(tail)) {
                EventArrays.forEach(chunks.words(), Chunks.chunkStart(tail), tail, this);
            }
        }
    }
}

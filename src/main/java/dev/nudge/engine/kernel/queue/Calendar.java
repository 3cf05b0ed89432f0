package dev.nudge.engine.kernel.queue;

import static dev.nudge.engine.spec.Event.TIME;
import static dev.nudge.engine.spec.Event.WORDS;

import dev.nudge.engine.platform.IndirectCall;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.EventOrder;
import dev.nudge.engine.spec.Time;
import java.util.Arrays;

/**
 * A partition's pending events, in order, at a constant cost each for most models and O(log n) for any.
 *
 * <p>Time is cut into buckets of equal width, on a wheel. Adding an event appends it to its bucket, unsorted. A bucket
 * is sorted once, when it is opened, or else moves whole to a {@link Window}. Events for the open bucket or earlier go to
 * the <em>near</em> heap, and those beyond the wheel to the <em>far</em> heap. A small calendar has no wheel, and keeps its events sorted.
 * {@link BucketSizer} sets the width.
 */
public final class Calendar extends EventQueue implements EventSink {
    private static final int[] NO_WHEEL = {};

    private final Chunks chunks;
    private final BucketSorter sorter;
    private final BucketSizer sizer;
    private final Prefetch prefetch;
    private EventHeap far = new EventHeap();

    private int[] wheel = NO_WHEEL;
    private int mask;
    private int shift;
    private int onWheel;
    private long nearAdds;

    /** The number of the open bucket: its start time, shifted. */
    private long open = Long.MAX_VALUE;

    /** No bucket on the wheel starts before this. */
    private long movedBefore;

    /** For the sizer, as of when {@code front} was {@code noted}: the events removed, and the time of the last. */
    private long removed;

    private long clock;
    private int noted = front;

    /** An empty calendar for some PEs, whose events will lie at or after a time. */
    Calendar(long start, int pes, BucketSorter sorter, Prefetch prefetch, Settings settings) {
        this.chunks = new Chunks(pes + pes / 2, settings);
        this.sizer = new BucketSizer(settings);
        this.sorter = sorter;
        this.clock = start;
        this.prefetch = prefetch;
    }

    public long size() {
        return (long) onWheel + near.size() + far.size() + (end - front) / WORDS;
    }

    @Override
    public void add(long time, long route, long origin, long payload) {
        if (!tryAppend(time, route, origin, payload)) {
            addInAnyCase(time, route, origin, payload);
        }
    }

    /**
     * The usual case of {@link #add}, in as little code as can be, since it is compiled into every send of every model. It
     * adds nothing and returns false in any other case, such as a time before the limit of the last {@link #moveBefore}.
     */
    public boolean tryAppend(long time, long route, long origin, long payload) {
        long bucket = time >>> shift;
        if (isOnWheel(bucket) && chunks.tryAppend(wheel, (int) bucket & mask, time, route, origin, payload)) {
            onWheel++;
            return true;
        }
        return false;
    }

    /** A lower bound on the first event's time, and at most a limit. Unlike {@link #hasBefore} it sorts no bucket. */
    public long earliest(long limit) {
        long time = Math.min(sorted[front + TIME], nearTime);
        if (time == Time.NEVER && onWheel > 0) {
            long bucket = open + 1;
            while (wheel[(int) bucket & mask] == Chunks.EMPTY && bucket << shift < limit) {
                bucket++;
            }
            time = bucket << shift;
        } else if (time == Time.NEVER && !far.isEmpty()) {
            time = far.events()[TIME];
        }
        return Math.min(time, limit);
    }

    /** How many events of the open bucket are within a span of the next one. */
    public int countWithin(long span) {
        long limit = Time.plus(sorted[front + TIME], span);
        int at = front;
        while (sorted[at + TIME] < limit) {
            at += WORDS;
        }
        return (at - front) / WORDS;
    }

    /** How many events have come too late for their bucket, ever. Each costs several times as much as another. */
    public long nearAdds() {
        return nearAdds;
    }

    /** Has later reviews keep the buckets to about this width at most. */
    public void limitWidth(long ticks) {
        sizer.limitWidth(ticks);
    }

    /** The last boundary between buckets that is after a start and not after a limit, or else the limit. */
    public long boundaryBetween(long start, long limit) {
        long boundary = limit >> shift << shift;
        return boundary > start ? boundary : limit;
    }

    /** Moves the events before a limit to a buffer, bucket by bucket. Those of a whole bucket stay in order of adding. */
    void moveBefore(long limit, EventBuffer buffer) {
        reviewIfDue();
        do {
            if (front == end && near.isEmpty()) {
                moveBuckets(limit >> shift, buffer);
            }
        } while (moveSorted(limit, buffer));
        movedBefore = limit;
        open = Math.max(open, (limit - 1) >> shift);
        refill();
    }

    /** Offers an empty calendar the storage that the one it replaces has to spare. See {@link Chunks#succeed}. */
    void succeed(Calendar old) {
        chunks.succeed(old.chunks);
    }

    /** Shows every event, in no order. It changes nothing, so several threads may do it at once. */
    void forEach(EventSink sink) {
        near.forEach(sink);
        EventArrays.forEach(sorted, front, end, sink);
        for (int list : wheel) {
            chunks.forEach(list, sink);
        }
        far.forEach(sink);
    }

    @Override
    boolean findFirst(long limit) {
        reviewIfDue();
        return bringToFront(limit);
    }

    private boolean bringToFront(long limit) {
        noteRemovals();
        if (near.isEmpty()) {
            if (front == end) {
                openNext(limit);
            }
        } else if (front == end || EventOrder.before(near.events(), 0, sorted, front)) {
            promoteFromHeap();
            nearTime = near.isEmpty() ? Time.NEVER : near.events()[TIME];
        }
        noted = front;
        return sorted[front + TIME] < limit;
    }

    /** Moves the buckets whose numbers are below {@code firstKept}. */
    private void moveBuckets(long firstKept, EventBuffer buffer) {
        noteRemovals();
        skipToFar(firstKept - 1);
        while (onWheel > 0 && open + 1 < firstKept) {
            int spoke = (int) ++open & mask;
            if (wheel[spoke] != Chunks.EMPTY) {
                int length = chunks.length(wheel[spoke]);
                int at = buffer.extend(length);
                chunks.copy(wheel[spoke], buffer.events, at + length);
                empty(spoke, length);
                removed += length / WORDS;
                clock = buffer.events[at + TIME];
            }
            refill();
        }
    }

    /** Moves some of the first events, if any is before the limit. */
    private boolean moveSorted(long limit, EventBuffer buffer) {
        if (earliest(limit) >= limit || !bringToFront(limit)) {
            return false;
        }
        long bound = Math.min(limit, nearTime);
        int to = front + WORDS;
        while (sorted[to + TIME] < bound) {
            to += WORDS;
        }
        int at = buffer.extend(to - front);
        System.arraycopy(sorted, front, buffer.events, at, to - front);
        front = to;
        return true;
    }

    private boolean isOnWheel(long bucket) {
        return Long.compareUnsigned(bucket - open - 1, mask) < 0;
    }

    private void addInAnyCase(long time, long route, long origin, long payload) {
        long bucket = time >>> shift;
        if (isOnWheel(bucket)) {
            onWheel++;
            chunks.append(wheel, (int) bucket & mask, time, route, origin, payload);
        } else if (wheel.length == 0 && end - front < sizer.small() * WORDS) {
            insertSorted(time, route, origin, payload);
        } else {
            addToHeap(time, route, origin, payload);
        }
    }

    /** Among a few events, moving the later ones up costs less than a heap or a wheel does. */
    private void insertSorted(long time, long route, long origin, long payload) {
        if (end + WORDS >= sorted.length) {
            moveToStart();
        }
        EventArrays.insert(sorted, front, end, time, route, origin, payload);
        end += WORDS;
        sorted[end + TIME] = Time.NEVER;
    }

    private void moveToStart() {
        noteRemovals();
        int length = end - front;
        int wanted = 4 * (length + 2 * WORDS) + 1;
        long[] events = sorted.length < wanted ? new long[wanted] : sorted;
        System.arraycopy(sorted, front, events, WORDS, length);
        sorted = events;
        front = WORDS;
        noted = front;
        end = front + length;
    }

    private void addToHeap(long time, long route, long origin, long payload) {
        if (time >>> shift <= open) {
            nearAdds++;
            near.add(time, route, origin, payload);
            nearTime = Math.min(nearTime, time);
        } else {
            far.add(time, route, origin, payload);
        }
        if (sizer.heaped(near.size() + far.size(), size())) {
            noteRemovals();
            review();
        }
    }

    /** Opens the next bucket that holds anything, unless it starts at or after the limit: more may yet come for it. */
    private void openNext(long limit) {
        long last = (limit - 1) >> shift;
        skipToFar(last);
        while (onWheel > 0 && open < last && front == end) {
            if (wheel[(int) ++open & mask] != Chunks.EMPTY) {
                IndirectCall.pass(Calendar::sortOpenBucket, this);
            }
        }
        refill();
    }

    /** Turns an empty wheel up to the first far event, but not past the bucket {@code last}. */
    private void skipToFar(long last) {
        if (onWheel == 0 && !far.isEmpty()) {
            open = Math.max(open, Math.min(last, (far.events()[TIME] >>> shift) - 1));
            refill();
        }
    }

    private void sortOpenBucket() {
        int spoke = (int) open & mask;
        int length = chunks.length(wheel[spoke]);
        if (sorted.length <= length) {
            sorted = new long[Math.max(length + 1, EventArrays.grown(sorted.length, 0))];
        }
        sorter.sort(chunks, wheel[spoke], length, shift, sorted);
        empty(spoke, length);
        front = 0;
        end = length;
        sorted[end + TIME] = Time.NEVER;
        prefetch.touch(sorted, 0, length);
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
            clock = sorted[front - WORDS + TIME];
            noted = front;
        }
    }

    private void reviewIfDue() {
        noteRemovals();
        if (sizer.isDue(removed, size())) {
            review();
        }
    }

    private void review() {

        IndirectCall.pass(Calendar::resize, this);
    }

    private void resize() {
        if (sizer.review(this, clock, removed)) {
            rebuild();
        }
        sizer.restart(clock, removed, size(), near.size() + far.size());
    }

    private void rebuild() {
        EventHeap oldNear = near;
        EventHeap oldFar = far;
        int[] oldWheel = wheel;
        long[] oldSorted = Arrays.copyOfRange(sorted, front, end);
        front = end;
        noted = end;
        near = new EventHeap();
        far = new EventHeap();
        nearTime = Time.NEVER;
        wheel = sizer.buckets() == 0 ? NO_WHEEL : new int[sizer.buckets()];
        mask = Math.max(0, wheel.length - 1);
        shift = sizer.shift();
        onWheel = 0;
        open = wheel.length == 0 ? Long.MAX_VALUE : Math.max((clock >>> shift) - 1, (movedBefore - 1) >> shift);
        sizer.suspend();
        oldNear.forEach(this);
        oldFar.forEach(this);
        EventArrays.forEach(oldSorted, 0, oldSorted.length, this);
        for (int list : oldWheel) {
            for (int tail = list; tail != Chunks.EMPTY; tail = chunks.freeChunk(tail)) {
                EventArrays.forEach(chunks.words(), Chunks.chunkStart(tail), tail, this);
            }
        }
    }
}

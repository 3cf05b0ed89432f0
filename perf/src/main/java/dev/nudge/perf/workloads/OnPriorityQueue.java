package dev.nudge.perf.workloads;

import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Runs the {@link LinkedModel} that its argument names as a loop over the JDK's priority queue, with Nudge's order of ties.
 * Prints the number of events and their rate.
 */
public final class OnPriorityQueue implements LinkedModel.Node {
    /** A timer has a tag and no payload. */
    private record Due(
            long time,
            int step,
            long origin,
            int pe,
            long tag,
            @Nullable Object payload) implements Comparable<Due> {
        @Override
        public int compareTo(Due other) {
            if (time != other.time) {
                return Long.compare(time, other.time);
            }
            return step != other.step ? Integer.compare(step, other.step) : Long.compare(origin, other.origin);
        }
    }

    private final LinkedModel model;
    private final Queue<Due> pending = new PriorityQueue<>();
    private final long[] sends;
    private int pe;
    private long now;
    private int step;

    private OnPriorityQueue(LinkedModel model) {
        this.model = model;
        this.sends = new long[model.edges.size()];
    }

    public static void main(String[] args) {
        OnPriorityQueue loop = new OnPriorityQueue(LinkedModel.named(args[0]));
        long began = System.nanoTime();
        long events = loop.run();
        System.out.println("\"events\": " + events);
        System.out.println(Math.round(1e9 * events / (System.nanoTime() - began)));
    }

    @Override
    public int index() {
        return pe;
    }

    @Override
    public long now() {
        return now;
    }

    @Override
    public void send(int edge, Object payload) {
        LinkedModel.Edge by = model.edges.get(pe).get(edge);
        schedule(by.latency(), by.to(), 0, payload);
    }

    @Override
    public void timer(long delay, long tag) {
        schedule(delay, pe, tag, null);
    }

    private long run() {
        for (pe = 0; pe < sends.length; pe++) {
            model.start(this);
        }
        long events = 0;
        for (Due due; (due = pending.poll()) != null && due.time < model.until; events++) {
            pe = due.pe;
            now = due.time;
            step = due.step;
            if (due.payload == null) {
                model.onTimer(this, due.tag);
            } else {
                model.onMessage(this, due.payload);
            }
        }
        return events;
    }

    private void schedule(long delay, int to, long tag, @Nullable Object payload) {
        pending.add(new Due(now + delay, delay == 0 ? step + 1 : 0, (long) pe << 40 | sends[pe]++, to, tag, payload));
    }
}

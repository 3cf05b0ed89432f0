package dev.nudge.engine.spec;

import dev.nudge.InputException;
import dev.nudge.Link;
import dev.nudge.Pe;
import org.jspecify.annotations.Nullable;

/** A declared link, with the state of its sending end. Only the sender's worker touches that state during a run. */
public final class LinkSpec<T> implements Link<T>, Connection {
    private static final int RETIRED = -1;

    // A send reads these four, which HotSpot lays out together in this order, usually within one cache line.
    private int sender;
    private long route;
    private long latency;

    /** No later message arrives before this, whatever the sender's clock. It never falls, and most links leave it at 0. */
    private long floor;

    private final PeSpec from;
    private final PeSpec to;
    private final long declaredLatency;
    private final @Nullable FacilitySpec<T> facility;
    private @Nullable String name;
    private Sync sync = Sync.DEFAULT;
    private int receiver;
    private int port;
    private long oldLatencyUntil;
    private long promised;

    LinkSpec(PeSpec from, PeSpec to, long latency, @Nullable FacilitySpec<T> facility) {
        this.from = from;
        this.to = to;
        this.declaredLatency = latency;
        this.latency = latency;
        this.facility = facility;
        this.sender = from.first();
        this.receiver = to.first();
    }

    @Override
    public Pe from() {
        return from;
    }

    @Override
    public Pe to() {
        return to;
    }

    @Override
    public long latency() {
        return declaredLatency;
    }

    @Override
    public String name() {
        if (name != null) {
            return name;
        }
        String ends = from.name() + "->" + to.name();
        return facility == null ? ends : facility.name() + ":" + ends;
    }

    @Override
    public Link<T> named(String name) {
        this.name = name;
        return this;
    }

    @Override
    public Link<T> sync(Sync sync) {
        if (port != 0) {
            throw new InputException("the synchronisation of " + description() + " cannot change once it runs");
        }
        this.sync = sync;
        return this;
    }

    @Override
    public int port() {
        return port;
    }

    @Override
    public String description() {
        return "link \"" + name() + "\"";
    }

    @Override
    public String toString() {
        return name();
    }

    public Sync sync() {
        return sync;
    }

    public boolean isSampled() {
        return sync == Sync.SAMPLED;
    }

    /** The sender's id; nobody's once the link's phase is over. */
    public int sender() {
        return sender;
    }

    /** The receiver's id; nobody's once the link's phase is over. */
    public int receiver() {
        return receiver;
    }

    public boolean isRetired() {
        return sender == RETIRED;
    }

    public @Nullable FacilitySpec<T> facility() {
        return facility;
    }

    public long currentLatency() {
        return latency;
    }

    /** The receiver and the port, as in an {@link Event}. */
    public long route() {
        return route;
    }

    /** The earliest arrival of any message that is sent at {@code now} or later. */
    public long earliestArrival(long now) {
        return Math.max(Time.plus(now, latency), floor);
    }

    /** Accepts a message, and returns its arrival time. */
    public long admit(long now, long delay) {
        if ((delay | floor) == 0) {
            // Such a message cannot overtake. Left unwritten, the link can share a cache line with another worker's.
            return Time.after(now, latency);
        }
        long arrival = oldLatencyUntil == 0
                ? Time.after(now, latency, delay)
                : Time.after(Math.max(Time.after(now, latency), oldLatencyUntil), delay);
        if (arrival < floor) {
            throw tooEarly(arrival);
        }
        floor = arrival;
        return arrival;
    }

    public void promise(long time) {
        promised = Math.max(promised, time);
        floor = Math.max(floor, time);
    }

    /** Others may already rely on the old latency, so it stays in force until it has run out. */
    public void changeLatency(long now, long changed) {
        long least = Math.min(1, declaredLatency);
        if (changed < least) {
            throw new IllegalArgumentException(
                    "the latency of " + description() + " must be at least " + least + ", but was set to " + changed);
        }
        oldLatencyUntil = Math.max(oldLatencyUntil, Time.plus(now, latency));
        floor = Math.max(floor, oldLatencyUntil);
        latency = changed;
    }

    /** Has every message raise the floor. For a sender that runs ahead, that is a better bound than its partition's clock. */
    void trackArrivals() {
        floor = Math.max(floor, Math.min(1, declaredLatency));
    }

    void attachAt(int port) {
        this.port = port;
        this.route = Event.route(0, receiver, Event.LONG, port);
    }

    void retire() {
        sender = RETIRED;
        receiver = RETIRED;
    }

    private IllegalArgumentException tooEarly(long arrival) {
        String fault = arrival < promised
                ? "break the promise of nothing before " + promised
                : "overtake one that arrives at " + floor + "; a link is FIFO, and a network is not";
        return new IllegalArgumentException(
                "a message on " + description() + " that arrives at " + arrival + " would " + fault);
    }
}

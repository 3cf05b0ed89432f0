package dev.nudge.engine.context;

import dev.nudge.Context;
import dev.nudge.Facility;
import dev.nudge.Link;
import dev.nudge.Metric;
import dev.nudge.Network;
import dev.nudge.RandomStream;
import dev.nudge.engine.run.PeStates;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.metrics.WorkerTotals;
import dev.nudge.engine.run.random.Hashing;
import dev.nudge.engine.run.settings.Observer;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.FacilitySpec;
import dev.nudge.engine.spec.GroupSpec;
import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.MetricSpec;
import dev.nudge.engine.spec.NetworkSpec;
import dev.nudge.engine.spec.Time;
import dev.nudge.engine.spec.Wiring;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Context} of the PE that is running: it checks each call, works out ordering keys, and keeps the digest.
 * An executor extends it to say where events go.
 */
public abstract class PeContext implements ActivityCalls {
    /** How many hops before the limit PEs start to be noted, so that the error can name the whole cycle. */
    private static final int WATCHED_STEPS = 1000;

    static final long NOBODY = 0;

    protected final Run run;
    protected final long until;

    /** The message being delivered. */
    protected final Envelope<Object> envelope;

    final GroupSpec group;
    final @Nullable Observer observer;
    protected final long[] words;
    private final PeRandom random = new PeRandom(this);
    private final int firstOfGroup;

    /**
     * A message that arrives before this needs only to be posted. It is the end time or a checkpoint, which may be one that
     * has passed, or 0 if there is an observer.
     */
    private long routineUntil;

    int self;
    long now;
    int step;
    WorkerTotals totals;

    /** The id of the one thread that may use this context. Unlike a reference, it is stored without a card mark. */
    long owner = NOBODY;

    /** The latest time of any event before this one. A handler may serve one PE's later events before another's earlier ones. */
    long latest;

    private long digest;

    /** The PE's words of {@link PeStates}, between {@link #load} and {@link #store}, with its random state. */
    private long sendOrigin;

    private long deliveries;

    PeContext(Run run, Wiring wiring, GroupSpec group, WorkerTotals totals) {
        this.run = run;
        this.envelope = new Envelope<>(wiring);
        this.group = group;
        this.until = run.until();
        this.observer = run.settings().observer();
        this.words = run.states().words();
        this.firstOfGroup = group.first();
        this.totals = totals;
        limitRoutineSends();
    }

    /** Hands on an {@link Event} that is due before the end time. It has an object only if that is its kind. */
    protected abstract void post(
            int receiver, long time, long route, long origin, long payload, @Nullable Object object);

    /** As {@link #post}, for a timer. It needs no routing, and the compiler profiles it apart from messages. */
    protected void setTimer(long time, long route, long origin, long payload, @Nullable Object object) {
        post(self, time, route, origin, payload, object);
    }

    /** Follows a promise on one of the PE's links. */
    protected void promised() {}

    protected void latencyChanged(LinkSpec<?> link) {}

    /** The id of the PE. */
    public final int id() {
        return self;
    }

    /** The clock, for the engine: unlike {@link #now} it may be read from outside the PE. */
    public final long clock() {
        return now;
    }

    /** Moves what this context has gathered into its totals. */
    public final void settle() {
        totals.settle(digest, lastActive());
        digest = 0;
    }

    /** The latest time at which anything happened in this context. */
    long lastActive() {
        return Math.max(now, latest);
    }

    @Override
    public final long now() {
        checkOwner();
        return now;
    }

    @Override
    public final int index() {
        checkOwner();
        return self - firstOfGroup;
    }

    @Override
    public final String name() {
        return group.nameOf(index());
    }

    @Override
    public final RandomStream random() {
        return random;
    }

    @Override
    public final long ticks(Duration duration) {
        return run.modelSpec().ticks(duration);
    }

    @Override
    public final long ticks(double units) {
        checkOwner();
        return totals.rounding.round(run.modelSpec().timeScale().ticks(units));
    }

    @Override
    public final <T> void send(Link<T> link, T payload, long delay) {
        sendOn(link, delay, kindOf(payload), bitsOf(payload), payload);
    }

    @Override
    public final void send(Link<Long> link, long payload, long delay) {
        sendOn(link, delay, Event.LONG, payload, null);
    }

    @Override
    public final void send(Link<Double> link, double payload, long delay) {
        sendOn(link, delay, Event.DOUBLE, Double.doubleToLongBits(payload), null);
    }

    @Override
    public final <T> void send(Network<T> network, int to, T payload, long delay) {
        sendOver(network, to, delay, kindOf(payload), bitsOf(payload), payload);
    }

    @Override
    public final void send(Network<Long> network, int to, long payload, long delay) {
        sendOver(network, to, delay, Event.LONG, payload, null);
    }

    @Override
    public final void send(Network<Double> network, int to, double payload, long delay) {
        sendOver(network, to, delay, Event.DOUBLE, Double.doubleToLongBits(payload), null);
    }

    @Override
    public final <T> void write(Facility<T> facility, T payload) {
        checkOwner();
        for (LinkSpec<T> link : ((FacilitySpec<T>) facility).linksFrom(self)) {
            send(link, payload, 0);
        }
    }

    @Override
    public final void promise(Link<?> link, long time) {
        LinkSpec<?> spec = outgoing(link);
        spec.promise(time);
        promised();
    }

    @Override
    public final void setLatency(Link<?> link, long latency) {
        LinkSpec<?> spec = outgoing(link);
        spec.changeLatency(now, latency);
        latencyChanged(spec);
    }

    @Override
    public final void add(Metric metric, long amount) {
        if (metric.kind() == Metric.Kind.HISTOGRAM) {
            throw Misuse.of("add", metric, "is a histogram: use record");
        }
        feed((MetricSpec) metric, amount);
    }

    @Override
    public final void record(Metric metric, long value) {
        if (metric.kind() != Metric.Kind.HISTOGRAM) {
            throw Misuse.of("record", metric, "is not a histogram: use add");
        }
        if (value < 0) {
            throw Misuse.of("record", metric, "cannot hold the negative value " + value);
        }
        feed((MetricSpec) metric, value);
    }

    /** Lets the calling thread use this context, until {@link #leave}. */
    protected final void enter() {
        owner = Thread.currentThread().threadId();
    }

    protected final void leave() {
        owner = NOBODY;
    }

    final boolean isOwner() {
        return owner == Thread.currentThread().threadId();
    }

    final void checkOwner() {
        if (!isOwner()) {
            refuseCaller();
        }
    }

    /** Throws, since the caller is not the PE whose context this is. */
    void refuseCaller() {
        IllegalStateException misuse = new IllegalStateException("the context of "
                + peName() + " was used from another PE or thread; each PE may use only the"
                + " context that it is given, on the thread that it is called on" + adviceOnContexts());
        // The caller may be a thread whose exceptions nobody sees.
        fail(misuse);
        throw misuse;
    }

    String adviceOnContexts() {
        return "";
    }

    /** Stops the run because the PE's code threw. */
    final void fail(Throwable thrown) {
        run.stopSignal().fail(self, now, thrown);
    }

    /** The name, for the engine: unlike {@link #name} it may be read from outside the PE. */
    final String peName() {
        return group.nameOf(self - firstOfGroup);
    }

    /** Becomes the context of a PE whose words are at an offset. With the same two, {@link #store} needs no bounds check. */
    final void load(int pe, long[] words, int at) {
        self = pe;
        random.state = words[at + PeStates.RANDOM];
        sendOrigin = words[at + PeStates.ORIGIN];
        deliveries = words[at + PeStates.DELIVERIES];
    }

    final void store(long[] words, int at) {
        words[at + PeStates.RANDOM] = random.state;
        words[at + PeStates.ORIGIN] = sendOrigin;
        words[at + PeStates.DELIVERIES] = deliveries;
    }

    final void started() {
        if (observer != null) {
            observer.started(self, now);
        }
    }

    final void yielded() {
        if (observer != null) {
            observer.yielded(self, now);
        }
    }

    /** Counts the message in the envelope as delivered. */
    final void accept() {
        countDelivery();
        if (observer != null) {
            observer.delivered(self, now, envelope.asDelivery());
        }
    }

    /** As {@link #accept}, where there is no observer. */
    final void countDelivery() {
        digest += envelope.hash(deliveries++);
    }

    /** Counts a timeout as delivered. */
    final void acceptTimeout() {
        digest += Hashing.of(now, deliveries++, Event.route(step, self, Event.CONTROL, Wiring.TIMER_PORT), 0);
        if (observer != null) {
            observer.timedOut(self, now);
        }
    }

    /** The step of something that this PE causes to happen at a time, which is now or later. */
    final int stepAt(long time) {
        // A random delay is zero once in a long while. As a branch, that would retire the compiled body of every
        // process.
        int next = (step + 1) & unlessLater(time, now);
        if (next > Event.MOST_STEPS - WATCHED_STEPS) {
            run.spinning.add(self);
            if (next > Event.MOST_STEPS) {
                throw Misuse.endlessCycle(run);
            }
        }
        return next;
    }

    /** All ones, or 0 if a time is later than another. */
    static int unlessLater(long time, long other) {
        return (int) ((time - other - 1) >> 63);
    }

    /** Counts a message or timer as sent, and returns the origin that orders it. */
    final long nextOrigin() {
        if (Event.isLast(sendOrigin)) {
            throw Misuse.tooManySends();
        }
        return sendOrigin++;
    }

    final void startTimer(long delay, int kind, long payload, @Nullable Object object) {
        checkOwner();
        long time = Time.after(now, delay);
        long origin = nextOrigin();
        if (happens(time, origin, self, kind, payload, object)) {
            long route = Event.route(stepAt(time), self, kind, Wiring.TIMER_PORT);
            setTimer(time, route, origin, payload, kind == Event.OBJECT ? object : null);
        }
    }

    /** Shows a message or timer to the observer, and returns whether it is due before the end time. */
    final boolean happens(long time, long origin, int receiver, int kind, long payload, @Nullable Object object) {
        return time < routineUntil || observeSend(time, origin, receiver, kind, payload, object);
    }

    private boolean observeSend(long time, long origin, int receiver, int kind, long payload, @Nullable Object object) {
        if (observer != null) {
            observer.sent(self, now, Event.sendCount(origin), receiver, time, Envelope.box(kind, payload, object));
        }
        totals.noteDue(time);
        limitRoutineSends();
        if (time >= until) {
            passEndTime(time);
        }
        return time < until;
    }

    private void limitRoutineSends() {
        routineUntil = observer == null ? Math.min(until, run.stopCondition().checkpoint()) : 0;
    }

    /** Sends what arrives at a time, by a route that lacks only its step and kind. */
    private void emit(
            long time, long latency, int receiver, long route, int kind, long payload, @Nullable Object object) {
        long origin = nextOrigin();

        if (happens(time, origin, receiver, kind, payload, object)) {
            long whole = route | Event.route(latency > 0 ? 0 : stepAt(time), 0, kind, 0);
            post(receiver, time, whole, origin, payload, kind == Event.OBJECT ? object : null);
        }
    }

    /** Notes that something would have happened at or after the end time. */
    final void passEndTime(long time) {
        if (time == Time.NEVER) {
            throw Time.outOfRange(now, time - now);
        }
        totals.markCutShort();
    }

    static int kindOf(@Nullable Object payload) {
        if (payload == null) {
            throw new IllegalArgumentException("a payload cannot be null");
        }
        return payload instanceof Long ? Event.LONG : payload instanceof Double ? Event.DOUBLE : Event.OBJECT;
    }

    static long bitsOf(Object payload) {
        return payload instanceof Long whole
                ? whole
                : payload instanceof Double real ? Double.doubleToLongBits(real) : 0;
    }

    final NetworkSpec<?> joined(Network<?> network) {
        checkOwner();
        NetworkSpec<?> spec = (NetworkSpec<?>) network;
        if (!spec.hasMember(self)) {
            throw Misuse.of(spec, self, 0);
        }
        return spec;
    }

    final LinkSpec<?> incoming(Link<?> link, boolean sampling) {
        LinkSpec<?> spec = (LinkSpec<?>) link;
        if (spec.receiver() != self) {
            throw Misuse.of(sampling ? "sampled" : "read", spec, "it does not receive from");
        }
        if (spec.isSampled() != sampling) {
            throw sampling
                    ? Misuse.of("sampled", spec, "is not declared Link.Sync.SAMPLED")
                    : Misuse.of("read", spec, "is declared Link.Sync.SAMPLED: use sample");
        }
        return spec;
    }

    private void sendOn(Link<?> link, long delay, int kind, long payload, @Nullable Object object) {
        LinkSpec<?> spec = outgoing(link);
        emit(
                spec.admit(now, delay),
                spec.currentLatency(),
                Event.receiver(spec.route()),
                spec.route(),
                kind,
                payload,
                object);
    }

    private void sendOver(Network<?> network, int to, long delay, int kind, long payload, @Nullable Object object) {
        checkOwner();
        NetworkSpec<?> spec = (NetworkSpec<?>) network;
        int receiver = spec.isDirect(self, to) ? spec.first() + to : memberAt(spec, to);
        long time = Time.after(now, spec.latency(), delay);
        emit(time, spec.latency(), receiver, Event.route(0, receiver, 0, spec.port()), kind, payload, object);
    }

    private int memberAt(NetworkSpec<?> network, int address) {
        if (!network.hasMember(self) || address < 0 || address >= network.addresses()) {
            throw Misuse.of(network, self, address);
        }
        return network.memberAt(address);
    }

    private LinkSpec<?> outgoing(Link<?> link) {
        checkOwner();
        LinkSpec<?> spec = (LinkSpec<?>) link;
        if (spec.sender() != self) {
            throw Misuse.of("used", spec, "it does not send on");
        }
        return spec;
    }

    private void feed(MetricSpec metric, long value) {
        checkOwner();
        if (metric.modelSpec() != group.modelSpec()) {
            throw Misuse.of("use", metric, "belongs to another run");
        }
        if (metric.digestId() != MetricSpec.NOT_IN_DIGEST) {
            digest += Hashing.of(now, value, (long) self << 32 | metric.digestId(), deliveries);
        }
        totals.accumulator(metric).add(now, value);
        if (observer != null) {
            observer.recorded(self, now, metric.name(), value);
        }
    }
}

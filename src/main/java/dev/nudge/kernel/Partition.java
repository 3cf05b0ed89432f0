package dev.nudge.kernel;

import static dev.nudge.run.Event.ORIGIN;
import static dev.nudge.run.Event.PAYLOAD;
import static dev.nudge.run.Event.ROUTE;
import static dev.nudge.run.Event.TIME;

import dev.nudge.blueprint.LinkSpec;
import dev.nudge.blueprint.Time;
import dev.nudge.plan.Layout;
import dev.nudge.run.Backlog;
import dev.nudge.run.Counter;
import dev.nudge.run.Counts;
import dev.nudge.run.Event;
import dev.nudge.run.PhaseReport;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The unit of synchronisation: a logical process, in the papers' terms.
 *
 * <p>Ready processes run first, each as far as it can. Only when none is ready does the calendar move, and only up to
 * the horizon: the least bound of the incoming channels. So when an event leaves the calendar, everything that comes
 * before it has been sent.
 */
public final class Partition {
    final Host host;
    final Calendar calendar;
    final Cloakroom objects = new Cloakroom();
    final ReadyQueue ready = new ReadyQueue();
    final Spares spares = new Spares();
    final LookaheadChanges changes = new LookaheadChanges();
    final Counts counts = Counts.all();
    final Inlets inlets;

    /** Nothing here will ever again happen before this time. */
    long lowWater;

    /** What is left of the slice: events, reads and holds. */
    int budget;

    /** How many processes wait in the calendar only because they got too far ahead. */
    int paced;

    private final int id;
    private final Cast cast;
    private final Layout layout;
    private final Residents residents;
    private final Pacer pacer;
    private final @Nullable Depot depot;
    private final @Nullable KernelProcess solo;
    private final boolean hasProcesses;
    private @Nullable Listener listener;

    private long horizon;
    private long outputTime;
    private long version;

    /** The process at the head of the calendar that waits for a sampled link's writer. */
    private @Nullable KernelProcess sampler;

    private int slice;

    /** Whether the slice ended early, for the bounds to go out. */
    private boolean paused;

    /** Makes the partition on its worker's thread. Nothing anywhere is left to happen before {@code time}. */
    public Partition(int id, Roll roll, Host host, long time) {
        this.id = id;
        this.cast = roll.cast;
        this.layout = roll.layout();
        this.host = host;
        this.lowWater = time;
        this.inlets = new Inlets(time, this::listensTo);
        this.outputTime = time;
        this.pacer = new Pacer(layout.partitions());
        this.calendar = new Calendar(time, layout.sizeOf(id), new Prefetcher(cast.run, layout.sizeOf(id)));
        this.hasProcesses = cast.processes.length > 0;
        this.residents = new Residents(cast, roll, this);
        this.solo = residents.solo();
        this.depot = Depot.of(cast, residents, time);
    }

    public int id() {
        return id;
    }

    /** The PE to which counts are put down when no other is responsible. */
    public int firstPe() {
        return residents.first();
    }

    public void listen(Listener listener) {
        this.listener = listener;
    }

    /** Begins the phase. */
    public void start() {
        residents.start();
    }

    /** Takes over the pending events of its own PEs from a partition of the layout before. */
    public void inherit(Partition old) {
        changes.inherit(old.changes);
        inherit(old.calendar, old.objects);
        if (old.depot != null) {
            inherit(old.depot.calendar, old.depot.objects);
        }
    }

    /** Takes an event from another partition. */
    public void receive(long time, long route, long origin, long payload, @Nullable Object object) {
        pacer.imported(route);
        deliver(Event.receiver(route), time, route, origin, payload, object);
    }

    /** Does up to {@code most} of what is safe, and returns how much that was. */
    public int advance(int most) {
        horizon = inlets.horizon();
        slice = most;
        budget = most;
        paused = false;
        if (!pacer.isHolding()) {
            if (solo != null) {
                solo.recheck();
            }
            work();
        }
        int done = slice - budget;
        account(done);
        return done;
    }

    /** The time of the earliest pending event, or a lower bound on it while processes are ready. */
    public long nextTime() {
        return nextTime(Time.NEVER);
    }

    /** The earliest time at which it could send anything, whatever it receives; as of its last advance or stir. */
    public long outputTime() {
        return outputTime;
    }

    /** Takes the news of a flush: nothing will come on any channel before {@code bound}. */
    public void raiseFloor(long bound) {
        inlets.raiseFloor(bound);
    }

    /** Takes the news of a flush: the earliest pending event anywhere is at {@code time}. */
    public void othersReached(long time) {
        if (pacer.isHolding() && nextTime() <= time) {
            pacer.release();
        }
    }

    /** Whether a channel is in the effective source set: whether its bound limits what the partition does or promises. */
    public boolean listensTo(Inlet inlet) {
        if (solo != null) {
            return solo.listensTo(inlet);
        }
        return !inlet.isSampled() || (sampler != null && sampler.listensTo(inlet));
    }

    /** The channel with the least bound in the effective source set, if an event waits for that bound. */
    public @Nullable Inlet heldUpBy() {
        return inlets.areAwaited() || paced > 0 ? inlets.hindmost() : null;
    }

    /** Whether it is a single process that is not asleep in a multi-read. */
    public boolean isLoneNamedReader() {
        return solo != null && !solo.isInMultiRead();
    }

    /** Hands in its share of the result and its counts. */
    public void settle(PhaseReport report) {
        residents.settle();
        report.add(firstPe(), Counter.EXTRANEOUS_SWITCHES, counts.get(Counter.EXTRANEOUS_SWITCHES));
        report.addRunWide(counts);
    }

    public void countInto(Backlog backlog) {
        EventSink count = (time, route, origin, payload) -> {
            if (Event.kind(route) != Event.CONTROL) {
                backlog.add(route, 1);
            }
        };
        calendar.forEach(count);
        if (depot != null) {
            depot.calendar.forEach(count);
        }
    }

    void post(int receiver, long time, long route, long origin, long payload, @Nullable Object object) {
        if (residents.include(receiver)) {
            deliver(receiver, time, route, origin, payload, object);
        } else {
            export(receiver, time, route, origin, payload, object);
        }
    }

    /** An alarm carries the time and step of the same process's next alarm, in place of a payload and an origin. */
    void setAlarm(int pe, long time, int step, long nextAlarm, int nextAlarmStep) {
        calendar.add(time, Event.route(step, pe, Event.CONTROL, 0), nextAlarmStep, nextAlarm);
    }

    /** A lower bound on what is still to come on a link to one of this partition's processes. */
    long boundOf(LinkSpec<?> link, @Nullable Inlet inlet) {
        if (inlet != null) {
            return inlets.boundOf(inlet);
        }
        KernelProcess sender = cast.processAt(link.sender());
        if (sender == null) {
            return link.earliestArrival(lowWater);
        }
        // A process sends nothing while it reads, not even to itself.
        boolean silent = !sender.isActive() || link.sender() == link.receiver();
        return silent ? Time.NEVER : link.earliestArrival(Math.max(lowWater, sender.clock()));
    }

    long boundOfNetwork(long latency) {
        return solo != null ? horizon : Math.min(delivered(), Time.plus(lowWater, latency));
    }

    void stirred(int pe) {
        if (listener != null) {
            updateOutputTime(true);
            listener.stirred(pe);
        }
    }

    void connect(Inlet inlet) {
        inlets.add(inlet);
        for (LinkSpec<?> link : inlet.channel().links()) {
            KernelProcess receiver = cast.processAt(link.receiver());
            if (receiver != null) {
                receiver.mailbox(link.port()).inlet = inlet;
            }
        }
    }

    long version() {
        return version;
    }

    private void inherit(Calendar events, Cloakroom theirObjects) {
        events.forEach((time, route, origin, payload) -> {
            int pe = Event.receiver(route);
            if (!residents.include(pe)) {
                return;
            }
            if (Event.kind(route) == Event.CONTROL) {
                calendar.add(time, route, origin, payload);
            } else {
                Object object = Event.kind(route) == Event.OBJECT ? theirObjects.peek(payload) : null;
                deliver(pe, time, route, origin, payload, object);
            }
        });
    }

    /** Whatever comes from outside before this time is in the calendar or a mailbox. */
    private long delivered() {
        return depot == null ? horizon : depot.bound();
    }

    private void export(int pe, long time, long route, long origin, long payload, @Nullable Object object) {
        pacer.exported(route);
        host.export(layout.partitionOf(pe), time, route, origin, payload, object);
    }

    private void deliver(int pe, long time, long route, long origin, long payload, @Nullable Object object) {
        KernelProcess process = hasProcesses ? cast.processes[pe] : null;
        if (process == null) {
            calendar.add(time, route, origin, object == null ? payload : objects.deposit(object));
        } else if (depot == null || !depot.keeps(time, route, origin, payload, object)) {
            process.deliver(time, route, origin, payload, object);
        }
    }

    private void work() {
        KernelHandler only = hasProcesses || listener != null ? null : residents.onlyHandler();
        if (only != null) {
            budget = only.serve(horizon, budget);
            return;
        }
        sampler = null;
        while (budget > 0 && ((hasProcesses && !ready.isEmpty()) ? resume() : dispatch())) {
            budget--;
        }
    }

    private boolean resume() {
        ready.take().resume(host.carrier());
        ready.stopped();
        return !cast.run.stopped();
    }

    private boolean dispatch() {
        if (!calendar.hasBefore(delivered())) {
            return depot != null && release(depot);
        }
        long[] events = calendar.events();
        int at = calendar.first();
        long time = events[at + TIME];
        long payload = events[at + PAYLOAD];
        long origin = events[at + ORIGIN];
        long route = events[at + ROUTE];
        if (Event.kind(route) == Event.CONTROL) {
            return ring();
        }
        calendar.removeFirst();
        lowWater = time;
        int pe = Event.receiver(route);
        KernelHandler handler = residents.handlerOf(pe);
        if (!handler.deliver(time, route, origin, payload, objects.claimFor(route, payload))) {
            return false;
        }
        stirred(pe);
        return true;
    }

    /** Moves on to the next event, if that is safe, and has the depot hand out what follows it closely. */
    private boolean release(Depot from) {
        long time = nextTime(horizon);
        if (time >= horizon) {
            return false;
        }
        // A release is long, and others may be waiting to hear that this partition has got so far.
        paused = budget < slice && !inlets.isEmpty();
        if (!paused) {
            lowWater = Math.max(lowWater, time);
            from.release(time, horizon);
        }
        return !paused;
    }

    /** Rings the alarm at the head of the calendar, unless its process must still wait for a sampled link. */
    private boolean ring() {
        long time = first(TIME);
        long nextAlarm = first(PAYLOAD);
        int nextAlarmStep = (int) first(ORIGIN);
        KernelProcess process = ownerOfAlarm();
        boolean wanted = process.wants(time, Event.step(first(ROUTE)));
        if (wanted) {
            lowWater = Math.max(lowWater, time);
            if (process.awaitsSample()) {
                sampler = process;
                return false;
            }
        }
        calendar.removeFirst();
        process.alarmRang(wanted, nextAlarm, nextAlarmStep);
        return true;
    }

    private long first(int word) {
        return calendar.events()[calendar.first() + word];
    }

    private KernelProcess ownerOfAlarm() {
        return Objects.requireNonNull(cast.processAt(Event.receiver(first(ROUTE))));
    }

    /** As {@link #nextTime()}, but at most a limit. It drops alarms that nobody wants, since they are not events. */
    private long nextTime(long most) {
        long limit = depot == null ? most : depot.nextTime(Math.min(most, ready.earliest()));
        while (calendar.hasBefore(limit)) {
            long route = first(ROUTE);
            if (Event.kind(route) != Event.CONTROL || ownerOfAlarm().wants(first(TIME), Event.step(route))) {
                return Math.min(first(TIME), ready.earliest());
            }
            ring();
        }
        return Math.min(limit, ready.earliest());
    }

    private void updateOutputTime(boolean hasRun) {
        long time = solo != null ? solo.outputTime() : nextTime(horizon);
        version += hasRun || time > outputTime ? 1 : 0;
        outputTime = Math.max(outputTime, time);
    }

    private void account(int done) {
        if (cast.run.stopped()) {
            return;
        }
        updateOutputTime(done > 0);
        boolean waits = budget > 0
                && !paused
                && !pacer.isHolding()
                && !inlets.isEmpty()
                && (solo != null
                        ? solo.awaitsBound()
                        : calendar.size() > paced || (depot != null && depot.calendar.size() > 0));
        inlets.endSlice(done > 0, waits, counts);
        if (pacer.startsHolding(calendar.size())) {
            counts.increment(Counter.PACING_WAITS);
        }
    }
}

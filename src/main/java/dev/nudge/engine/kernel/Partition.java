package dev.nudge.engine.kernel;

import dev.nudge.engine.plan.Layout;
import dev.nudge.engine.run.failure.Backlog;
import dev.nudge.engine.run.result.Counter;
import dev.nudge.engine.run.result.Counts;
import dev.nudge.engine.run.result.PhaseReport;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.Time;
import org.jspecify.annotations.Nullable;

/**
 * The unit of synchronisation: a logical process, in the papers' terms. It routes its PEs' events, and keeps the bounds on
 * what they may yet receive and send. Its {@link Dispatcher} chooses what runs.
 */
public final class Partition {
    final PartitionHost host;
    final Calendar calendar;
    final PayloadTable objects = new PayloadTable();
    final ReadyQueue ready;
    final ArrayPool spares = new ArrayPool();
    final LookaheadChanges changes = new LookaheadChanges();
    final Counts counts = Counts.all();
    final InputChannels inputs;
    final Dispatcher dispatcher;

    /** Nothing here will ever again happen before this time. */
    long lowWater;

    /** What is left of the slice: events, reads and holds. */
    int budget;

    /** How many processes wait in the calendar only because they got too far ahead. */
    int paced;

    private final int id;
    private final PhaseProcesses cast;
    private final Layout layout;
    private final PartitionMembers residents;
    private final Pacer pacer;
    private final @Nullable NetworkQueue depot;
    private final @Nullable KernelProcess solo;
    private final boolean hasProcesses;
    private @Nullable ProgressListener listener;

    /** The least bound of the incoming channels, as of the start of the slice. */
    private long horizon;

    private long outputTime;
    private long version;

    /** Makes the partition on its worker's thread. Nothing anywhere is left to happen before {@code time}. */
    public Partition(int id, LayoutState roll, PartitionHost host, long time) {
        this.id = id;
        this.cast = roll.cast;
        this.layout = roll.layout();
        this.host = host;
        this.lowWater = time;
        this.inputs = new InputChannels(time, this::listensTo);
        this.outputTime = time;
        this.ready = new ReadyQueue(layout.sizeOf(id), layout.workers() > 1);
        this.pacer = new Pacer(layout.partitions(), settings());
        this.calendar = new Calendar(time, layout.sizeOf(id), new Prefetcher(cast.run, layout.sizeOf(id)));
        this.hasProcesses = cast.processes.length > 0;
        this.residents = new PartitionMembers(cast, roll, this);
        this.solo = residents.solo();
        this.depot = NetworkQueue.of(cast, residents, time);
        this.dispatcher = new Dispatcher(this, cast, residents, depot);
    }

    public int id() {
        return id;
    }

    /** The PE to which counts are put down when no other is responsible. */
    public int firstPe() {
        return residents.first();
    }

    public void listen(ProgressListener listener) {
        this.listener = listener;
    }

    /** Begins the phase. */
    public void start() {
        residents.start();
    }

    /** Reuses the memory of the partition that had its id in the layout before. It must come before {@link #inherit}. */
    public void succeed(Partition old) {
        calendar.succeed(old.calendar);
        if (depot != null && old.depot != null) {
            depot.calendar.succeed(old.depot.calendar);
        }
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

    /** Does up to {@code slice} of what is safe, and returns how much that was. */
    public int advance(int slice) {
        horizon = inputs.horizon();
        budget = slice;
        boolean paused = false;
        if (!pacer.isHolding()) {
            if (solo != null) {
                solo.recheck();
            }
            paused = dispatcher.work(horizon, listener != null);
        }
        int done = slice - budget;
        account(done, paused);
        return done;
    }

    /** The time of the earliest pending event, or a lower bound on it while processes are ready. */
    public long nextTime() {
        return dispatcher.nextTime(Time.NEVER);
    }

    /** How many of the events in its calendar are before a time. */
    public long dueBefore(long limit) {
        long[] count = {0};
        calendar.forEach((time, route, origin, payload) -> count[0] += time < limit ? 1 : 0);
        return count[0];
    }

    /** The earliest time at which it could send anything, whatever it receives; as of its last advance or stir. */
    public long outputTime() {
        return outputTime;
    }

    /** Takes the news of a flush: nothing will come on any channel before {@code bound}. */
    public void raiseFloor(long bound) {
        inputs.raiseFloor(bound);
    }

    /** Takes the news of a flush: the earliest pending event anywhere is at {@code time}. */
    public void othersReached(long time) {
        if (pacer.isHolding() && nextTime() <= time) {
            pacer.release();
        }
    }

    /** Whether a channel is in the effective source set: whether its bound limits what the partition does or promises. */
    public boolean listensTo(InputChannel input) {
        if (solo != null) {
            return solo.listensTo(input);
        }
        return !input.isSampled() || dispatcher.samples(input);
    }

    /** The channel with the least bound in the effective source set, if an event waits for that bound. */
    public @Nullable InputChannel heldUpBy() {
        return inputs.areAwaited() || paced > 0 ? inputs.hindmost() : null;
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

    /** A lower bound on what is still to come on a link to one of this partition's processes. */
    long boundOf(LinkSpec<?> link, @Nullable InputChannel input) {
        if (input != null) {
            return inputs.boundOf(input);
        }
        KernelProcess sender = cast.processAt(link.sender());
        if (sender == null) {
            return link.earliestArrival(lowWater);
        }
        // A process sends nothing while it reads, not even to itself.
        boolean silent = !sender.isActive() || link.sender() == link.receiver();
        return silent ? Time.NEVER : link.earliestArrival(Math.max(lowWater, sender.clock()));
    }

    /** All that comes from other partitions or the depot before this time is in its calendar or mailbox. */
    long deliveredBefore() {
        return depot == null ? horizon : depot.bound();
    }

    long boundOfNetwork(long latency) {
        return solo != null ? horizon : Math.min(deliveredBefore(), Time.plus(lowWater, latency));
    }

    void progressed(int pe) {
        if (listener != null) {
            updateOutputTime(true);
            listener.progressed(pe);
        }
    }

    void connect(InputChannel input) {
        inputs.add(input);
        for (LinkSpec<?> link : input.channel().links()) {
            KernelProcess receiver = cast.processAt(link.receiver());
            if (receiver != null) {
                receiver.mailbox(link.port()).input = input;
            }
        }
    }

    Settings settings() {
        return cast.run.settings();
    }

    long version() {
        return version;
    }

    private void inherit(Calendar events, PayloadTable theirObjects) {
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

    private void updateOutputTime(boolean hasRun) {
        long time = solo != null ? solo.outputTime() : dispatcher.nextTime(horizon);
        version += hasRun || time > outputTime ? 1 : 0;
        outputTime = Math.max(outputTime, time);
    }

    private void account(int done, boolean paused) {
        if (cast.run.stopped()) {
            return;
        }
        updateOutputTime(done > 0);
        boolean waits = budget > 0
                && !paused
                && !pacer.isHolding()
                && !inputs.isEmpty()
                && (solo != null
                        ? solo.awaitsBound()
                        : calendar.size() > paced || (depot != null && depot.calendar.size() > 0));
        inputs.endSlice(done > 0, waits, counts);
        if (pacer.startsHolding(calendar.size())) {
            counts.increment(Counter.PACING_WAITS);
        }
    }
}

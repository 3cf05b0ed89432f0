package dev.nudge.engine.kernel;

import dev.nudge.engine.kernel.process.ChannelBound;
import dev.nudge.engine.kernel.process.KernelProcess;
import dev.nudge.engine.kernel.process.PhaseProcesses;
import dev.nudge.engine.kernel.process.ProcessHost;
import dev.nudge.engine.kernel.process.Scheduler;
import dev.nudge.engine.kernel.queue.EventSink;
import dev.nudge.engine.kernel.queue.PayloadTable;
import dev.nudge.engine.kernel.queue.PendingEvents;
import dev.nudge.engine.plan.Layout;
import dev.nudge.engine.platform.IndirectCall;
import dev.nudge.engine.run.failure.Backlog;
import dev.nudge.engine.run.metrics.WorkerTotals;
import dev.nudge.engine.run.result.Counter;
import dev.nudge.engine.run.result.Counts;
import dev.nudge.engine.run.result.PhaseReport;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.PeCode;
import dev.nudge.engine.spec.PeDirectory;
import dev.nudge.engine.spec.Time;
import org.jspecify.annotations.Nullable;

/**
 * The unit of synchronisation: a logical process, in the papers' terms. It routes its PEs' events, and keeps the bounds on
 * what they may yet receive and send. Its {@link Dispatcher} chooses what runs.
 */
public final class Partition implements ProcessHost {
    final PartitionHost host;
    final PhaseProcesses phase;
    final PartitionMembers members;
    final PartitionHandlers handlers;
    final PendingEvents pending;
    final Scheduler scheduler;
    final LookaheadChanges changes = new LookaheadChanges();
    final InputChannels inputs;

    private final int id;
    private final Layout layout;
    private final Counts counts = Counts.all();
    private final Dispatcher dispatcher;
    private final Pacer pacer;

    /** The partition's only PE, if it has just one and that is a process. */
    private final @Nullable KernelProcess solo;

    private int processes;
    private @Nullable ProgressListener listener;
    private boolean samplesOthers;

    /** The least bound of the incoming channels, as of the start of the slice. */
    private long horizon;

    private long outputTime;
    private long version;

    /** Makes the partition on its worker's thread. Nothing anywhere is left to happen before {@code time}. */
    public Partition(int id, LayoutState shared, PartitionHost host, long time) {
        this.id = id;
        this.phase = shared.phase;
        this.layout = shared.layout();
        this.host = host;
        this.members = new PartitionMembers(shared, id);
        this.handlers = new PartitionHandlers(shared);
        this.inputs = new InputChannels(time, this::listensTo);
        this.outputTime = time;
        this.pacer = new Pacer(layout, id, host::slowestTime, settings());
        PayloadTable objects = new PayloadTable();
        Prefetcher prefetcher = new Prefetcher(phase.run, members.size(), objects);
        this.pending = new PendingEvents(time, members.size(), objects, prefetcher, settings());
        this.scheduler = new Scheduler(this, pending, members.size(), layout.workers() > 1, settings());
        this.scheduler.lowWater = time;
        this.dispatcher = new Dispatcher(this, time);
        placeMembers();
        this.solo = members.size() == 1 ? phase.processAt(members.get(0)) : null;
    }

    public int id() {
        return id;
    }

    /** The PE to which counts are put down when no other is responsible. */
    public int firstPe() {
        return members.size() == 0 ? 0 : members.get(0);
    }

    public void listen(ProgressListener listener) {
        this.listener = listener;
        scheduler.reportsProgress = true;
    }

    /** Begins the phase. */
    public void start() {
        for (int index = 0; index < members.size() && !phase.run.stopped(); index++) {
            handlers.start(members.get(index), phase.start);
        }
    }

    /** Reuses the memory of the partition that had its id in the layout before. It must come before {@link #inherit}. */
    public void succeed(Partition old) {
        pending.succeed(old.pending);
    }

    /** Takes over the pending events of its own PEs from a partition of the layout before. */
    public void inherit(Partition old) {
        changes.inherit(old.changes);
        old.pending.forEach((time, route, origin, payload) -> {
            int pe = Event.receiver(route);
            if (members.include(pe)) {
                pending.add(time, route, origin, payload, old.pending.objects.get(route, payload));
            }
        });
    }

    /** Takes an event from another partition. */
    public void receive(long time, long route, long origin, long payload, @Nullable Object object) {
        pacer.imported(route);
        int pe = Event.receiver(route);
        KernelProcess reader = linkReader(pe, route);
        if (reader != null) {
            reader.deliver(time, route, origin, payload, object);
        } else if (time >= horizon) {
            pending.add(time, route, origin, payload, object);
        } else {
            arrivedLate(time, route, origin, horizon);
        }
    }

    /** Does up to {@code slice} of what is safe, and returns how much that was. */
    public int advance(int slice) {
        scheduler.budget = slice;
        IndirectCall.pass(Partition::runSlice, this);
        return slice - scheduler.budget;
    }

    private void runSlice() {
        horizon = inputs.horizon();
        int slice = scheduler.budget;
        boolean paused = false;
        if (pacer.allowsWork()) {
            if (solo != null) {
                solo.recheck();
            }
            paused = dispatcher.work(horizon);
        }
        account(slice - scheduler.budget, paused);
    }

    /** The time of the earliest pending event, or a lower bound on it that rises as the partition works. */
    public long nextTime() {
        return dispatcher.nextTime(Time.NEVER);
    }

    /** Shows its pending events, in no order. */
    public void forEachPending(EventSink sink) {
        pending.forEach(sink);
    }

    /** The earliest time at which it could send anything, whatever it receives; as of its last advance or progress. */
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

    /** Whether it waits for others to catch up, which no doorbell will tell it of. */
    public boolean isPaced() {
        return pacer.isHolding();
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
        return inputs.areAwaited() || scheduler.paced() > 0 ? inputs.slowest() : null;
    }

    /** Whether it is a single process that is not asleep in a multi-read. */
    public boolean isLoneNamedReader() {
        return solo != null && !solo.isInMultiRead();
    }

    /** Hands in its share of the result and its counts. */
    public void settle(PhaseReport report) {
        handlers.settle();
        counts.add(Counter.PACING_WAITS, scheduler.pacingWaits());
        report.add(firstPe(), Counter.EXTRANEOUS_SWITCHES, counts.get(Counter.EXTRANEOUS_SWITCHES));
        report.addRunWide(counts);
    }

    public void countInto(Backlog backlog) {
        pending.forEach((time, route, origin, payload) -> {
            if (Event.kind(route) != Event.CONTROL) {
                backlog.add(route, 1);
            }
        });
    }

    @Override
    public void post(int receiver, long time, long route, long origin, long payload, @Nullable Object object) {
        if (!members.include(receiver)) {
            pacer.exported(route);
            host.export(layout.partitionOf(receiver), time, route, origin, payload, object);
            return;
        }
        KernelProcess reader = linkReader(receiver, route);
        if (reader != null) {
            reader.deliver(time, route, origin, payload, object);
            return;
        }
        long word = pending.objects.wordFor(payload, object);
        if (!pending.calendar.tryAppend(time, route, origin, word)) {
            addMessage(time, route, origin, word);
        }
    }

    /** Makes a message between two members pending. */
    void addMessage(long time, long route, long origin, long word) {
        if (!pending.addMessage(time, route, origin, word)) {
            arrivedLate(time, route, origin, pending.window.limit());
        }
    }

    @Override
    public void arrivedLate(long time, long route, long origin, long passed) {
        PeDirectory directory = phase.wiring.directory();
        phase.run
                .stopSignal()
                .stop(new IllegalStateException("causality was violated: a message from "
                        + directory.nameOf(Event.sender(origin)) + " for time " + time + " reached "
                        + directory.nameOf(Event.receiver(route)) + ", which had been allowed to run up to time "
                        + passed));
    }

    @Override
    public void promised() {
        changes.notePromise();
    }

    @Override
    public void latencyChanged(LinkSpec<?> link) {
        changes.noteLatency(link);
    }

    @Override
    public void progressed(int pe) {
        if (listener != null) {
            updateOutputTime(true);
            listener.progressed(pe);
        }
    }

    @Override
    public long boundOf(ChannelBound channel) {
        return inputs.boundOf(channel);
    }

    @Override
    public long earliestDispatch() {
        return dispatcher.nextTime(horizon);
    }

    @Override
    public boolean wasPoked() {
        return inputs.werePoked();
    }

    @Override
    public WorkerTotals totals() {
        return host.totals();
    }

    void connect(InputChannel input) {
        inputs.add(input);
        samplesOthers |= input.isSampled();
        for (LinkSpec<?> link : input.channel().links()) {
            KernelProcess receiver = phase.processAt(link.receiver());
            if (receiver != null) {
                receiver.connect(link, input);
            }
        }
    }

    int processes() {
        return processes;
    }

    /** Whether a handler's event may wake a process, or has to be followed by a bound, or is observed. */
    boolean stepsSingly() {
        return processes > 0 || listener != null || settings().observer() != null;
    }

    /** A window must not wait halfway for a sampled link, and it gives no new bound after each event. */
    boolean mayUseWindows() {
        return !samplesOthers && listener == null;
    }

    Settings settings() {
        return phase.run.settings();
    }

    long version() {
        return version;
    }

    private void placeMembers() {
        for (int index = 0; index < members.size(); index++) {
            int pe = members.get(index);
            // A switch on types would be linked in every run, which takes tens of milliseconds.
            if (phase.wiring.codeOf(pe) instanceof PeCode.Callback code) {
                handlers.add(pe, code, this);
            } else if (phase.wiring.codeOf(pe) instanceof PeCode.Blocking code) {
                phase.place(pe, code, scheduler);
                processes++;
            }
        }
    }

    /** The receiver, if it is a process and the message comes by a link. Such a message is never among the pending events. */
    private @Nullable KernelProcess linkReader(int pe, long route) {
        return processes > 0 && Event.port(route) >= phase.firstLinkPort ? phase.processAt(pe) : null;
    }

    private void updateOutputTime(boolean hasRun) {
        long time = solo != null ? solo.outputTime() : earliestDispatch();
        version += hasRun || time > outputTime ? 1 : 0;
        outputTime = Math.max(outputTime, time);
    }

    private void account(int done, boolean paused) {
        if (phase.run.stopped()) {
            return;
        }
        updateOutputTime(done > 0);
        long size = pending.size();
        boolean waits = scheduler.budget > 0
                && !paused
                && !pacer.isHolding()
                && !inputs.isEmpty()
                && (solo != null ? solo.awaitsBound(size > 0) : size > scheduler.paced());
        inputs.endSlice(done > 0, waits, counts);
        if (pacer.startsHolding(size, outputTime)) {
            counts.increment(Counter.PACING_WAITS);
        }
    }
}

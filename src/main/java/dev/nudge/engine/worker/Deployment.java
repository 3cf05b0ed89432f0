package dev.nudge.engine.worker;

import dev.nudge.Protocol;
import dev.nudge.engine.context.PendingTimeouts;
import dev.nudge.engine.exchange.Exchange;
import dev.nudge.engine.exchange.shared.OffHeap;
import dev.nudge.engine.kernel.LayoutState;
import dev.nudge.engine.kernel.Partition;
import dev.nudge.engine.kernel.process.PhaseProcesses;
import dev.nudge.engine.kernel.queue.EventSink;
import dev.nudge.engine.plan.Layout;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.failure.Backlog;
import dev.nudge.engine.run.result.PhaseReport;
import dev.nudge.engine.spec.Time;
import dev.nudge.engine.tuner.Epoch;
import dev.nudge.engine.worker.machine.Machine;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A phase under one layout and one protocol. It runs in epochs, each of which ends at a flush. With no message in transit
 * and no PE running, the next deployment can then take over the pending events under another layout.
 */
final class Deployment implements AutoCloseable {
    final Layout layout;
    final Protocol protocol;

    private final Run run;
    private final Machine machine;
    private final OffHeap memory = new OffHeap();
    private final LayoutState shared;
    private final PendingTimeouts timeouts;
    private final Exchange exchange;
    private final ProgressMeter meter;
    private final @Nullable Worker[] workers;

    /** By worker: the events delivered to its PEs up to the last pause. Each counts its own, since they may be many. */
    private final long[] deliveries;

    private final long start;
    private final int layoutNumber;
    private @Nullable Deployment predecessor;
    private long next;

    /** A deployment that starts the phase, or that follows another whose earliest pending event is at {@code start}. */
    Deployment(
            Run run,
            Machine machine,
            PhaseProcesses processes,
            Layout layout,
            Protocol protocol,
            long start,
            @Nullable Deployment predecessor) {
        this.run = run;
        this.machine = machine;
        this.layout = layout;
        this.protocol = protocol;
        this.start = start;
        this.next = start;
        this.predecessor = predecessor;
        this.layoutNumber = predecessor == null ? 1 : predecessor.layoutNumber + 1;
        this.shared = new LayoutState(processes, layout);
        this.timeouts = new PendingTimeouts(run, processes::processAt);
        this.workers = new Worker[layout.workers()];
        this.deliveries = new long[workers.length];
        this.meter = new ProgressMeter(
                workers.length, run.until(), start, run.progress().events());
        this.exchange = new Exchange(layout, run.settings(), machine.share(memory), machine::unpark);
        run.reportProgressWith(meter::read);
        run.stopSignal().onStop(exchange.doorbells()::unparkAll);
    }

    /** Has each worker build its own partitions, so that it is the first to touch their memory. */
    void setUp() {
        machine.run(workers.length, id -> {
            WorkerPartitions hosted =
                    new WorkerPartitions(run, id, shared, exchange, meter, workers.length > machine.cores(), start);
            workers[id] = new Worker(run, machine, id, hosted, protocol, meter, start, layoutNumber);
            deliveries[id] = hosted.deliveries();
            if (predecessor != null) {
                hosted.context
                        .partitions()
                        .forEach(partition -> inherit(partition, Objects.requireNonNull(predecessor)));
            } else {
                run.stopSignal()
                        .carry(
                                hosted.becomeCarrier(),
                                () -> hosted.context.partitions().forEach(Partition::start));
            }
        });
        predecessor = null;
    }

    /** Runs until the first pause after some time. */
    Epoch runFor(long nanos) {
        long from = next;
        long slices = slices();
        long[] busy = new long[workers.length];
        long[] delivered = new long[workers.length];
        long began = machine.nanoTime();
        do {
            machine.run(workers.length, id -> {
                Worker worker = Objects.requireNonNull(workers[id]);
                run.stopSignal().carry(worker.hosted.becomeCarrier(), () -> {
                    long workBefore = worker.times.work;
                    long earliest = worker.work(began + nanos);
                    busy[id] += worker.times.work - workBefore;
                    long soFar = worker.hosted.deliveries();
                    delivered[id] += soFar - deliveries[id];
                    deliveries[id] = soFar;
                    if (id == 0) {
                        next = earliest;
                    }
                });
            });
        } while (passesCheckpoint() && machine.nanoTime() - began < nanos);
        return new Epoch(machine.nanoTime() - began, next - from, slices() - slices, busy, delivered);
    }

    /** Checks the stop condition if the workers have come to rest for that, and returns whether the phase then goes on. */
    private boolean passesCheckpoint() {
        if (next < run.stopCondition().checkpoint()) {
            return false;
        }
        if (run.stopCondition().check(next, timeouts)) {
            next = Time.NEVER;
        }
        return next() != Time.NEVER;
    }

    /** The time of the earliest event left: {@link Time#NEVER} if the phase is over. */
    long next() {
        return run.stopped() ? Time.NEVER : next;
    }

    /** Those that were built: all of them, unless the run was stopped first. */
    List<Worker> workers() {
        return Arrays.stream(workers).filter(Objects::nonNull).toList();
    }

    boolean wantsReplan() {
        return workers().stream().anyMatch(Worker::wantsReplan);
    }

    private long slices() {
        return workers().stream().mapToLong(worker -> worker.times.slices).sum();
    }

    void forEachPending(EventSink sink) {
        for (Worker worker : workers()) {
            for (Partition partition : worker.hosted.partitions) {
                partition.forEachPending(sink);
            }
        }
    }

    void settle(PhaseReport report) {
        workers().forEach(worker -> worker.hosted.settle(report));
    }

    void countInto(Backlog backlog) {
        workers()
                .forEach(worker ->
                        worker.hosted.context.partitions().forEach(partition -> partition.countInto(backlog)));
    }

    /** Frees the shared memory. Every worker must have stopped. */
    @Override
    public void close() {
        memory.close();
    }

    private Partition partition(int id) {
        return Objects.requireNonNull(workers[layout.workerOf(id)]).hosted.partition(id);
    }

    private void inherit(Partition successor, Deployment old) {
        if (successor.id() < old.layout.partitions()) {
            successor.succeed(old.partition(successor.id()));
        }
        BitSet sources = new BitSet();
        for (int nth = 0; nth < layout.sizeOf(successor.id()); nth++) {
            sources.set(old.layout.partitionOf(layout.member(successor.id(), nth)));
        }
        sources.stream().forEach(id -> successor.inherit(old.partition(id)));
        // Every latency that is cut is at least one tick.
        successor.raiseFloor(start + 1);
    }
}

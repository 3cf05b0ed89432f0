package dev.nudge.engine.worker;

import dev.nudge.Protocol;
import dev.nudge.engine.exchange.Exchange;
import dev.nudge.engine.kernel.LayoutState;
import dev.nudge.engine.kernel.Partition;
import dev.nudge.engine.kernel.process.PhaseProcesses;
import dev.nudge.engine.plan.Layout;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.failure.Backlog;
import dev.nudge.engine.run.result.PhaseReport;
import dev.nudge.engine.spec.Time;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * A phase under one layout and one protocol. It runs in epochs, each of which ends at a flush. With no message in transit
 * and no PE running, the next deployment can then take over the pending events under another layout.
 */
final class Deployment implements AutoCloseable {
    final Layout layout;
    final Protocol protocol;

    private final Run run;
    private final LayoutState shared;
    private final Exchange exchange;
    private final ProgressMeter meter;
    private final @Nullable Worker[] workers;
    private final long start;
    private final int layoutNumber;
    private @Nullable Deployment predecessor;
    private long next;

    /** A deployment that starts the phase, or that follows another whose earliest pending event is at {@code start}. */
    Deployment(
            Run run,
            PhaseProcesses processes,
            Layout layout,
            Protocol protocol,
            long start,
            @Nullable Deployment predecessor) {
        this.run = run;
        this.layout = layout;
        this.protocol = protocol;
        this.start = start;
        this.next = start;
        this.predecessor = predecessor;
        this.layoutNumber = predecessor == null ? 1 : predecessor.layoutNumber + 1;
        this.shared = new LayoutState(processes, layout);
        this.workers = new Worker[layout.workers()];
        this.meter = new ProgressMeter(
                workers.length, run.until(), start, run.progress().events());
        this.exchange = new Exchange(layout, run.settings());
        run.reportProgressWith(meter::read);
        run.stopSignal().onStop(exchange.doorbells()::unparkAll);
    }

    /** Has each worker build its own partitions, so that it is the first to touch their memory. */
    void setUp(WorkerPool pool) {
        pool.run(workers.length, id -> {
            WorkerPartitions hosted = new WorkerPartitions(run, id, shared, exchange, start);
            workers[id] = new Worker(run, id, hosted, protocol, meter, start, layoutNumber);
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

    /** Runs an epoch, and returns the time of the earliest event left: {@link Time#NEVER} if the phase is over. */
    long runFor(WorkerPool pool, long nanos, boolean inTurns) {
        Semaphore permit = new Semaphore(1, true);
        long deadline = System.nanoTime() + nanos;
        pool.run(workers.length, id -> {
            Worker worker = Objects.requireNonNull(workers[id]);
            run.stopSignal().carry(worker.hosted.becomeCarrier(), () -> {
                WarmUpTurn turn = inTurns ? new WarmUpTurn(permit, run.settings()) : null;
                if (turn != null) {
                    turn.take();
                }
                long earliest = worker.work(deadline, turn);
                if (turn != null) {
                    turn.drop();
                }
                if (id == 0) {
                    next = earliest;
                }
            });
        });
        return run.stopped() ? Time.NEVER : next;
    }

    /** Those that were built: all of them, unless the run was stopped first. */
    List<Worker> workers() {
        return Arrays.stream(workers).filter(Objects::nonNull).toList();
    }

    boolean wantsReplan() {
        return workers().stream().anyMatch(Worker::wantsReplan);
    }

    long slices() {
        return workers().stream().mapToLong(worker -> worker.times.slices).sum();
    }

    long dueBefore(long time) {
        return workers().stream()
                .flatMap(worker -> worker.hosted.context.partitions().stream())
                .mapToLong(partition -> partition.dueBefore(time))
                .sum();
    }

    void settle(PhaseReport report) {
        workers().forEach(worker -> worker.hosted.settle(report));
    }

    void countInto(Backlog backlog) {
        workers()
                .forEach(worker ->
                        worker.hosted.context.partitions().forEach(partition -> partition.countInto(backlog)));
    }

    @Override
    public void close() {
        exchange.close();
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

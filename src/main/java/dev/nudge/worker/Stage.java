package dev.nudge.worker;

import dev.nudge.Protocol;
import dev.nudge.blueprint.Time;
import dev.nudge.exchange.Exchange;
import dev.nudge.kernel.Cast;
import dev.nudge.kernel.Partition;
import dev.nudge.kernel.Roll;
import dev.nudge.plan.Layout;
import dev.nudge.run.Backlog;
import dev.nudge.run.PhaseReport;
import dev.nudge.run.Run;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * A phase under one layout and one protocol. It runs in legs, each of which ends at a flush. With no message in transit
 * and no PE running, the next stage can then take over the pending events under another layout.
 */
final class Stage implements AutoCloseable {
    final Layout layout;
    final Protocol protocol;

    private final Run run;
    private final Roll roll;
    private final Exchange exchange;
    private final Gauge gauge;
    private final @Nullable Worker[] workers;
    private final long start;
    private @Nullable Stage predecessor;
    private long next;

    /** A stage that starts the phase, or that follows another whose earliest pending event is at {@code start}. */
    Stage(Run run, Cast cast, Layout layout, Protocol protocol, long start, @Nullable Stage predecessor) {
        this.run = run;
        this.layout = layout;
        this.protocol = protocol;
        this.start = start;
        this.next = start;
        this.predecessor = predecessor;
        this.roll = new Roll(cast, layout);
        this.workers = new Worker[layout.workers()];
        this.gauge =
                new Gauge(workers.length, run.until(), start, run.progress().events());
        this.exchange = new Exchange(
                layout, run.settings().barrier(), run.settings().disturbance().ringCapacity());
        run.reportProgressWith(gauge::read);
        run.brake().onStop(exchange.doorbells()::unparkAll);
    }

    /** Has each worker build its own partitions, so that it is the first to touch their memory. */
    void setUp(Crew crew) {
        crew.run(workers.length, id -> {
            Desk desk = new Desk(run, id, roll, exchange, start);
            workers[id] = new Worker(run, id, desk, protocol, gauge, start);
            if (predecessor != null) {
                desk.site.partitions().forEach(partition -> inherit(partition, Objects.requireNonNull(predecessor)));
            } else {
                run.brake().carry(desk.sitDown(), () -> desk.site.partitions().forEach(Partition::start));
            }
        });
        predecessor = null;
    }

    /** Runs a leg, and returns the time of the earliest event left: {@link Time#NEVER} if the phase is over. */
    long runFor(Crew crew, long nanos, boolean inTurns) {
        Semaphore turn = new Semaphore(1, true);
        long deadline = System.nanoTime() + nanos;
        crew.run(workers.length, id -> {
            Worker worker = Objects.requireNonNull(workers[id]);
            run.brake().carry(worker.desk.sitDown(), () -> {
                Baton baton = inTurns ? new Baton(turn) : null;
                if (baton != null) {
                    baton.take();
                }
                long earliest = worker.work(deadline, baton);
                if (baton != null) {
                    baton.drop();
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

    long slices() {
        return workers().stream().mapToLong(worker -> worker.timesheet.slices).sum();
    }

    long dueBefore(long time) {
        return workers().stream()
                .flatMap(worker -> worker.desk.site.partitions().stream())
                .mapToLong(partition -> partition.dueBefore(time))
                .sum();
    }

    void settle(PhaseReport report) {
        workers().forEach(worker -> worker.desk.settle(report));
    }

    void countInto(Backlog backlog) {
        workers().forEach(worker -> worker.desk.site.partitions().forEach(partition -> partition.countInto(backlog)));
    }

    @Override
    public void close() {
        exchange.close();
    }

    private Partition partition(int id) {
        return Objects.requireNonNull(workers[layout.workerOf(id)]).desk.partition(id);
    }

    private void inherit(Partition heir, Stage old) {
        if (heir.id() < old.layout.partitions()) {
            heir.succeed(old.partition(heir.id()));
        }
        BitSet sources = new BitSet();
        for (int nth = 0; nth < layout.sizeOf(heir.id()); nth++) {
            sources.set(old.layout.partitionOf(layout.member(heir.id(), nth)));
        }
        sources.stream().forEach(id -> heir.inherit(old.partition(id)));
        // Every latency that is cut is at least one tick.
        heir.raiseFloor(start + 1);
    }
}

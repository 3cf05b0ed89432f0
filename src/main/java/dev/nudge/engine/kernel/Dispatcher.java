package dev.nudge.engine.kernel;

import static dev.nudge.engine.spec.Event.ORIGIN;
import static dev.nudge.engine.spec.Event.PAYLOAD;
import static dev.nudge.engine.spec.Event.ROUTE;
import static dev.nudge.engine.spec.Event.TIME;

import dev.nudge.engine.spec.Event;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Chooses what runs next in a partition.
 *
 * <p>Ready processes run first, each as far as it can. Only when none is ready does the calendar move, and only up to
 * the horizon and the {@link NetworkQueue}'s bound. So when an event leaves the calendar, everything that comes before it has
 * been delivered.
 */
final class Dispatcher {
    private final Partition partition;
    private final Calendar calendar;
    private final ReadyQueue ready;
    private final PhaseProcesses cast;
    private final PartitionMembers residents;
    private final @Nullable NetworkQueue depot;

    /** The process at the head of the calendar that waits for a sampled link's writer. */
    private @Nullable KernelProcess sampler;

    private boolean paused;

    Dispatcher(Partition partition, PhaseProcesses cast, PartitionMembers residents, @Nullable NetworkQueue depot) {
        this.partition = partition;
        this.calendar = partition.calendar;
        this.ready = partition.ready;
        this.cast = cast;
        this.residents = residents;
        this.depot = depot;
    }

    /**
     * Spends the partition's budget on what is safe before a horizon. Returns true if it left some of that undone, so that
     * others hear how far it has got before it starts on a release, which is long.
     */
    boolean work(long horizon, boolean watched) {
        KernelHandler only = cast.processes.length > 0 || watched ? null : residents.onlyHandler();
        if (only != null) {
            partition.budget = only.serve(horizon, partition.budget);
            return false;
        }
        sampler = null;
        paused = false;
        int slice = partition.budget;
        while (partition.budget > 0 && step(horizon, partition.budget == slice)) {
            partition.budget--;
        }
        return paused;
    }

    /** As {@link Partition#nextTime}, but at most a limit. It drops alarms that nobody wants, since they are not events. */
    long nextTime(long most) {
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

    /** Whether the calendar is held up by a process that samples a channel. */
    boolean samples(InputChannel input) {
        return sampler != null && sampler.listensTo(input);
    }

    /** An alarm carries the time and step of the same process's next alarm, in place of a payload and an origin. */
    void setAlarm(int pe, long time, int step, long nextAlarm, int nextAlarmStep) {
        calendar.add(time, Event.route(step, pe, Event.CONTROL, 0), nextAlarmStep, nextAlarm);
    }

    // Each of these takes one step, and returns whether the slice may go on.

    private boolean step(long horizon, boolean firstInSlice) {
        if (!ready.isEmpty()) {
            return resume();
        }
        if (calendar.hasBefore(partition.deliveredBefore())) {
            return dispatch();
        }
        return depot != null && release(depot, horizon, firstInSlice);
    }

    /** Moves on to the next event, if that is safe, and has the depot hand out what follows it closely. */
    private boolean release(NetworkQueue from, long horizon, boolean firstInSlice) {
        long time = nextTime(horizon);
        paused = time < horizon && !firstInSlice && !partition.inputs.isEmpty();
        if (time >= horizon || paused) {
            return false;
        }
        partition.lowWater = Math.max(partition.lowWater, time);
        from.release(time, horizon);
        return true;
    }

    private boolean resume() {
        ready.take().resume(partition.host.carrier());
        ready.stopped();
        return !cast.run.stopped();
    }

    private boolean dispatch() {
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
        partition.lowWater = time;
        int pe = Event.receiver(route);
        KernelHandler handler = residents.handlerOf(pe);
        if (!handler.deliver(time, route, origin, payload, partition.objects.claimFor(route, payload))) {
            return false;
        }
        partition.progressed(pe);
        return true;
    }

    /** Rings the alarm at the head of the calendar, unless its process must still wait for a sampled link. */
    private boolean ring() {
        long time = first(TIME);
        long nextAlarm = first(PAYLOAD);
        int nextAlarmStep = (int) first(ORIGIN);
        KernelProcess process = ownerOfAlarm();
        boolean wanted = process.wants(time, Event.step(first(ROUTE)));
        if (wanted) {
            partition.lowWater = Math.max(partition.lowWater, time);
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
}

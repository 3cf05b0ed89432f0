package dev.nudge.engine.kernel;

import static dev.nudge.engine.spec.Event.ORIGIN;
import static dev.nudge.engine.spec.Event.PAYLOAD;
import static dev.nudge.engine.spec.Event.ROUTE;
import static dev.nudge.engine.spec.Event.TIME;

import dev.nudge.engine.kernel.process.KernelProcess;
import dev.nudge.engine.kernel.process.PhaseProcesses;
import dev.nudge.engine.kernel.process.Scheduler;
import dev.nudge.engine.kernel.queue.Calendar;
import dev.nudge.engine.kernel.queue.EventQueue;
import dev.nudge.engine.kernel.queue.PendingEvents;
import dev.nudge.engine.kernel.queue.Window;
import dev.nudge.engine.platform.IndirectCall;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.Time;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Chooses what runs next in a partition.
 *
 * <p>Ready processes run first, each as far as it can. Only when none is ready is a pending event dispatched: from the
 * open window, or from the calendar up to the horizon. So when an event is dispatched, everything that comes before it at
 * its receiver has been delivered.
 */
final class Dispatcher {
    private final Partition partition;
    private final PhaseProcesses phase;
    private final Scheduler scheduler;
    private final PendingEvents pending;
    private final Calendar calendar;
    private final Window window;
    private final WindowSizer sizer;

    /** The process at the head of the calendar that waits for a sampled link's writer. */
    private @Nullable KernelProcess sampler;

    private boolean paused;

    Dispatcher(Partition partition, long time) {
        this.partition = partition;
        this.phase = partition.phase;
        this.scheduler = partition.scheduler;
        this.pending = partition.pending;
        this.calendar = pending.calendar;
        this.window = pending.window;
        this.sizer = new WindowSizer(partition, time);
    }

    /**
     * Spends the slice on what is safe before a horizon. Returns true if it left some of that undone, so that others
     * learn how far it has got before it opens another window, which takes long.
     */
    boolean work(long safeBefore) {
        long horizon = Math.min(safeBefore, phase.run.stopCondition().checkpoint());
        sampler = null;
        paused = false;
        int slice = scheduler.budget;
        boolean goesOn = true;
        while (goesOn && scheduler.budget > 0 && !phase.run.stopped()) {
            if (scheduler.hasReady()) {
                scheduler.resumeNext(partition.host.carrier());
                scheduler.budget--;
            } else if (window.hasBefore(Time.NEVER)) {
                dispatch(window, Time.NEVER);
            } else if (sizer.span() > 0) {
                goesOn = openWindow(horizon, scheduler.budget == slice);
            } else {
                goesOn = calendar.hasBefore(horizon) && dispatch(calendar, horizon);
            }
        }
        if (partition.mayUseWindows()
                && (calendar.size() > 0 || !window.isEmpty())
                && sizer.dispatched(slice - scheduler.budget)) {
            IndirectCall.pass(Dispatcher::reviewWindows, this);
        }
        return paused;
    }

    /** As {@link Partition#nextTime}, but at most a limit. It drops alarms that nobody wants, since they are not events. */
    long nextTime(long most) {
        long limit = Math.min(most, scheduler.earliestReady());
        if (!window.isEmpty()) {
            return Math.min(limit, scheduler.lowWater);
        }
        if (sizer.span() > 0) {
            return Math.min(limit, earliestInCalendar(limit));
        }
        while (calendar.hasBefore(most)) {
            long route = calendar.first(ROUTE);
            if (Event.kind(route) != Event.CONTROL || receiver(route).wants(calendar.first(TIME), Event.step(route))) {
                return Math.min(calendar.first(TIME), limit);
            }
            ring(calendar);
        }
        return limit;
    }

    /** Whether the calendar is held up by a process that samples a channel. */
    boolean samples(InputChannel input) {
        return sampler != null && sampler.listensTo(input);
    }

    private void reviewWindows() {
        sizer.review(scheduler.lowWater);
    }

    private long earliestInCalendar(long limit) {
        return Math.max(Math.max(scheduler.lowWater, window.limit()), calendar.earliest(limit));
    }

    // Each of these takes one step, and returns whether the slice may go on.

    private boolean openWindow(long horizon, boolean firstInSlice) {
        long start = earliestInCalendar(horizon);
        long limit = Math.min(horizon, Time.plus(start, sizer.span()));
        paused =
                start < horizon && !firstInSlice && horizon - start < 4.0 * sizer.span() && !partition.inputs.isEmpty();
        if (start >= horizon || paused) {
            return false;
        }
        scheduler.lowWater = start;
        // Whole buckets need no sorting, but what they leave before the horizon makes a short window.
        // Among processes, that costs a context switch for nearly every event.
        pending.openWindow(
                partition.processes() > 0 ? limit : calendar.boundaryBetween(start, limit), sizer.grouping());
        sizer.opened(window.size());
        return true;
    }

    private boolean dispatch(EventQueue queue, long horizon) {
        long route = queue.first(ROUTE);
        int pe = Event.receiver(route);
        KernelProcess process = phase.processAt(pe);
        if (Event.kind(route) == Event.CONTROL) {
            if (!ring(queue)) {
                return false;
            }
            scheduler.budget--;
        } else if (process == null
                && !partition.stepsSingly()
                && !partition.handlers.of(pe).hasActivities()) {
            KernelHandler handler = partition.handlers.of(pe);
            scheduler.budget -= handler.serve(queue, horizon, scheduler.budget);
            reached(queue, handler.clock());
        } else {
            dispatchOne(queue, route, process);
        }
        return true;
    }

    private void dispatchOne(EventQueue queue, long route, @Nullable KernelProcess process) {
        long time = queue.first(TIME);
        long origin = queue.first(ORIGIN);
        long payload = queue.first(PAYLOAD);
        Object object = pending.objects.remove(route, payload);
        queue.removeFirst();
        reached(queue, time);
        if (process != null) {
            if (process.dispatch(time, route, origin, payload, object)) {
                scheduler.resumeAtOnce(process, partition.host.carrier());
            }
        } else {
            partition.handlers.of(Event.receiver(route)).deliver(time, route, origin, payload, object);
            partition.progressed(Event.receiver(route));
        }
        scheduler.budget--;
    }

    /** Rings the alarm at the head of a queue, unless its process must still wait for a sampled link. */
    private boolean ring(EventQueue queue) {
        long time = queue.first(TIME);
        long origin = queue.first(ORIGIN);
        long payload = queue.first(PAYLOAD);
        KernelProcess process = receiver(queue.first(ROUTE));
        boolean wanted = process.wants(time, Event.step(queue.first(ROUTE)));
        if (wanted) {
            reached(queue, time);
            if (process.awaitsSample()) {
                sampler = process;
                return false;
            }
        }
        queue.removeFirst();
        process.alarmRang(wanted, origin, payload);
        return true;
    }

    /** Within a window only one group has got as far as the event that was dispatched. */
    private void reached(EventQueue queue, long time) {
        if (queue == calendar) {
            scheduler.lowWater = Math.max(scheduler.lowWater, time);
        }
    }

    private KernelProcess receiver(long route) {
        return Objects.requireNonNull(phase.processAt(Event.receiver(route)));
    }
}

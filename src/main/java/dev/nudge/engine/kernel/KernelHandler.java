package dev.nudge.engine.kernel;

import static dev.nudge.engine.spec.Event.ORIGIN;
import static dev.nudge.engine.spec.Event.PAYLOAD;
import static dev.nudge.engine.spec.Event.ROUTE;
import static dev.nudge.engine.spec.Event.TIME;

import dev.nudge.engine.context.HandlerContext;
import dev.nudge.engine.kernel.queue.EventQueue;
import dev.nudge.engine.kernel.queue.PayloadTable;
import dev.nudge.engine.kernel.queue.PendingEvents;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.PeCode;
import org.jspecify.annotations.Nullable;

/** The PEs of one partition that share a handler. */
final class KernelHandler extends HandlerContext {
    private final PeCode.Callback code;
    private final Partition partition;
    private final PartitionMembers members;
    private final PartitionHandlers handlers;
    private final PendingEvents pending;
    private final PayloadTable objects;
    private final boolean onlyHandlers;

    KernelHandler(PeCode.Callback code, Partition partition) {
        super(partition.phase.run, partition.phase.wiring, code, partition.totals());
        this.code = code;
        this.partition = partition;
        this.members = partition.members;
        this.handlers = partition.handlers;
        this.pending = partition.pending;
        this.objects = pending.objects;
        this.onlyHandlers = partition.phase.wiring.processes() == 0;
    }

    boolean runs(PeCode other) {
        return code == other;
    }

    /**
     * The engine's innermost loop. Delivers a queue's events for as long as they are this handler's and before a horizon,
     * up to a budget, and returns how many that was. None of them may be a process's.
     */
    int serve(EventQueue queue, long horizon, int budget) {
        int done = 0;
        enter();
        try {
            for (; done < budget && queue.hasBefore(horizon); done++) {
                long[] events = queue.events();
                int at = queue.first();
                long time = events[at + TIME];
                long payload = events[at + PAYLOAD];
                long origin = events[at + ORIGIN];
                long route = events[at + ROUTE];
                if (handlers.of(Event.receiver(route)) != this) {
                    break;
                }
                queue.removeFirst();
                beforeEvent(time, route, origin, payload, objects.remove(route, payload));
                handler.handle(this, envelope);
                afterEvent();
            }
        } catch (Throwable thrown) {
            failInEvent(thrown);
        }
        leave();
        return done;
    }

    @Override
    protected void post(int receiver, long time, long route, long origin, long payload, @Nullable Object object) {
        if (!onlyHandlers || !members.include(receiver)) {
            partition.post(receiver, time, route, origin, payload, object);
        } else if (!pending.add(id(), time, route, origin, payload, object)) {
            partition.arrivedLate(time, route, origin, pending.window.limit());
        }
    }

    @Override
    protected void promised() {
        partition.promised();
    }

    @Override
    protected void latencyChanged(LinkSpec<?> link) {
        partition.latencyChanged(link);
    }
}

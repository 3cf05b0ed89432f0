package dev.nudge.engine.kernel;

import static dev.nudge.engine.spec.Event.ORIGIN;
import static dev.nudge.engine.spec.Event.PAYLOAD;
import static dev.nudge.engine.spec.Event.ROUTE;
import static dev.nudge.engine.spec.Event.TIME;

import dev.nudge.engine.context.HandlerContext;
import dev.nudge.engine.kernel.queue.Calendar;
import dev.nudge.engine.kernel.queue.EventQueue;
import dev.nudge.engine.kernel.queue.PayloadTable;
import dev.nudge.engine.kernel.queue.PendingEvents;
import dev.nudge.engine.platform.Carrier;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.PeCode;
import org.jspecify.annotations.Nullable;

/** The PEs of one partition that share a handler. */
final class KernelHandler extends HandlerContext {
    private final PeCode.Callback code;
    private final Partition partition;

    private final PartitionHandlers handlers;
    private final PendingEvents pending;
    private final Calendar calendar;
    private final PayloadTable objects;

    /** The positions of the PEs to which a message needs no routing: all the members, unless there are processes. */
    private final int firstPosition;

    private final int direct;

    KernelHandler(PeCode.Callback code, Partition partition) {
        super(partition.phase.run, partition.phase.wiring, code, partition.totals());
        this.code = code;
        this.partition = partition;

        this.handlers = partition.handlers;
        this.pending = partition.pending;
        this.calendar = pending.calendar;
        this.objects = pending.objects;
        this.firstPosition = partition.members.firstPosition();
        this.direct = partition.phase.wiring.processes() == 0 ? partition.members.size() : 0;
    }

    boolean runs(PeCode other) {
        return code == other;
    }

    /**
     * The engine's innermost loop. Delivers a queue's events that are before a horizon, up to a budget, and returns how many that
     * was. The first is this handler's, none may be a process's, and nobody may be observing. It stops at a handler that has
     * activities.
     */
    int serve(EventQueue queue, long horizon, int budget) {
        boolean alone = handlers.count() == 1;
        PayloadTable table = objects;
        long[] states = words;
        KernelHandler context = this;
        int left = budget;
        context.enter();
        try {
            for (; left > 0 && queue.hasBefore(horizon); left--) {
                long[] events = queue.events();
                int at = queue.first();
                long time = events[at + TIME];
                long payload = events[at + PAYLOAD];
                long origin = events[at + ORIGIN];
                long route = events[at + ROUTE];
                if (!alone) {
                    context.leave();
                    context = handlers.of(Event.receiver(route));
                    context.enter();
                }
                if (context.hasActivities()) {
                    break;
                }
                queue.removeFirst();
                int offset = context.beforeEvent(states, time, route, origin, payload, table.remove(route, payload));
                context.handler.handle(context, context.envelope);
                context.afterEvent(states, offset);
            }
        } catch (Throwable thrown) {
            context.failInEvent(thrown);
        }
        context.leave();
        return budget - left;
    }

    @Override
    protected void post(int receiver, long time, long route, long origin, long payload, @Nullable Object object) {
        if (Integer.compareUnsigned(positionOf(receiver) - firstPosition, direct) >= 0) {
            partition.post(receiver, time, route, origin, payload, object);
            return;
        }
        long word = objects.wordFor(payload, object);
        if (!calendar.tryAppend(time, route, origin, word)) {
            partition.addMessage(time, route, origin, word);
        }
    }

    @Override
    protected void setTimer(long time, long route, long origin, long payload, @Nullable Object object) {
        pending.add(time, route, origin, payload, object);
    }

    @Override
    protected Carrier carrier() {
        return partition.host.carrier();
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

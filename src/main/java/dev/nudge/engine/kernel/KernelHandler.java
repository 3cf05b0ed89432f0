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
import dev.nudge.engine.run.PeStates;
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

    /** The same PEs as a range of ids, which is quicker to test. It is empty unless each PE's position is its id. */
    private final int directIds;

    /** How far {@link #serve} may go. */
    private long servesBefore;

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
        this.directIds = positions == null ? direct : 0;
    }

    boolean runs(PeCode other) {
        return code == other;
    }

    /**
     * The engine's innermost loop. Delivers a queue's events that are before a horizon, up to a budget, and returns how many that
     * was. The first is this handler's, which has no activities. None may be a process's, and nobody may be observing. It stops
     * at a handler that has activities, or gains them.
     */
    int serve(EventQueue queue, long horizon, int budget) {
        boolean alone = handlers.count() == 1;
        boolean inOrderOfTime = queue == calendar;
        PayloadTable table = objects;
        long[] states = words;
        int[] positionOf = positions;
        KernelHandler context = this;
        int left = budget;
        servesBefore = horizon;
        enter();
        try {
            for (; left > 0 && queue.hasBefore(context.servesBefore); left--) {
                long[] events = queue.events();
                int at = queue.first();
                long time = events[at + TIME];
                long payload = events[at + PAYLOAD];
                long origin = events[at + ORIGIN];
                long route = events[at + ROUTE];
                if (!alone && handlers.of(Event.receiver(route)) != context) {
                    context.leave();
                    context = handlers.of(Event.receiver(route));
                    context.enter();
                    context.servesBefore = horizon;
                    if (context.hasActivities()) {
                        break;
                    }
                }
                if (!inOrderOfTime) {
                    context.noteClock();
                }
                queue.removeFirst();
                int offset = PeStates.offsetOf(Event.receiver(route), positionOf);
                context.beforeEvent(states, offset, time, route, origin, payload, table.remove(route, payload));
                context.handler.handle(context, context.envelope);
                context.afterEvent(states, offset);
            }
        } catch (Throwable thrown) {
            context.failInEvent(thrown);
        }
        context.leave();
        reportClock();
        return budget - left;
    }

    @Override
    protected void post(int receiver, long time, long route, long origin, long payload, @Nullable Object object) {
        if (!isDirect(receiver)) {
            partition.post(receiver, time, route, origin, payload, object);
            return;
        }
        long word = object == null ? payload : objects.add(object);
        if (!calendar.tryAppend(time, route, origin, word)) {
            partition.addMessage(time, route, origin, word);
        }
    }

    @Override
    protected void setTimer(long time, long route, long origin, long payload, @Nullable Object object) {
        pending.add(time, route, origin, payload, object);
    }

    @Override
    protected void gainedActivities() {
        servesBefore = 0;
    }

    private boolean isDirect(int pe) {
        return Integer.compareUnsigned(pe - firstPosition, directIds) < 0
                || (positions != null && Integer.compareUnsigned(positions[pe] - firstPosition, direct) < 0);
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

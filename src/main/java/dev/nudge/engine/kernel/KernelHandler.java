package dev.nudge.engine.kernel;

import static dev.nudge.engine.spec.Event.ORIGIN;
import static dev.nudge.engine.spec.Event.PAYLOAD;
import static dev.nudge.engine.spec.Event.ROUTE;
import static dev.nudge.engine.spec.Event.TIME;

import dev.nudge.engine.context.HandlerContext;
import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.PeCode;
import org.jspecify.annotations.Nullable;

/** The PEs of one partition that share a handler. */
final class KernelHandler extends HandlerContext {
    private final Partition partition;
    private final Calendar calendar;
    private final PayloadTable objects;

    /** A range of ids that are all handlers in this partition, to which events need no routing. */
    private final int first;

    private final int neighbours;

    KernelHandler(PhaseProcesses cast, PeCode.Callback code, Partition partition, int first, int neighbours) {
        super(cast.run, cast.wiring, code, partition.host.totals());
        this.partition = partition;
        this.calendar = partition.calendar;
        this.objects = partition.objects;
        this.first = first;
        this.neighbours = neighbours;
    }

    /**
     * The engine's innermost loop, for a partition whose every event is this handler's. Delivers those before a horizon,
     * up to a budget, and returns what is left of it.
     */
    int serve(long horizon, int budget) {
        Calendar pending = calendar;
        enter();
        try {
            for (; budget > 0 && pending.hasBefore(horizon); budget--) {
                long[] events = pending.events();
                int at = pending.first();
                long time = events[at + TIME];
                long payload = events[at + PAYLOAD];
                long origin = events[at + ORIGIN];
                long route = events[at + ROUTE];
                pending.removeFirst();
                handle(time, route, origin, payload, objects.claimFor(route, payload));
            }
        } catch (Throwable thrown) {
            fail(thrown);
        }
        leave();
        return budget;
    }

    @Override
    protected void post(int receiver, long time, long route, long origin, long payload, @Nullable Object object) {
        if (Integer.compareUnsigned(receiver - first, neighbours) < 0) {
            calendar.add(time, route, origin, object == null ? payload : objects.deposit(object));
        } else {
            partition.post(receiver, time, route, origin, payload, object);
        }
    }

    @Override
    protected void lookaheadChanged(LinkSpec<?> link) {
        partition.changes.note(link);
    }
}

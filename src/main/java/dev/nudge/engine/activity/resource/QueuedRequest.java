package dev.nudge.engine.activity.resource;

import dev.nudge.engine.activity.Occurrence;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** A request that waits in a queue until it is granted or cancelled. Requests rank in the order in which they were made. */
abstract class QueuedRequest<T> extends Occurrence<T> implements Monitored.Awaited {
    static final Comparator<QueuedRequest<?>> IN_ORDER = (a, b) -> Long.compare(a.number, b.number);

    final long madeAt;
    final long number;

    /** Its neighbours, if it is in the list of a {@link RankedRequests}. */
    @Nullable
    QueuedRequest<?> ahead;

    @Nullable
    QueuedRequest<?> behind;

    final Monitored target;

    /** Whether it counts in the queue's length. One that is granted as it is made never does. */
    private boolean counted;

    QueuedRequest(Monitored target) {
        super(target.agenda);
        agenda.checkCaller(target);
        this.target = target;
        this.madeAt = agenda.now();
        this.number = target.nextRequestNumber();
    }

    abstract void leaveQueue();

    @Override
    public final Monitored target() {
        return target;
    }

    /** Follows the first attempt to serve it. */
    final void countIfWaiting() {
        if (isPending()) {
            counted = true;
            target.report(Statistics.QUEUE, 1);
        }
    }

    /** Follows its removal from the queue. */
    final void grant() {
        uncount();
        target.report(Statistics.WAIT, agenda.now() - madeAt);
        trigger();
    }

    @Override
    protected void cancelled() {
        leaveQueue();
        uncount();
        target.report(Statistics.ABANDONED, agenda.now() - madeAt);
    }

    @Override
    protected void waitEnded() {
        withdraw();
    }

    @Override
    protected final void timedOut() {
        withdraw();
    }

    private void uncount() {
        if (counted) {
            target.report(Statistics.QUEUE, -1);
        }
    }
}

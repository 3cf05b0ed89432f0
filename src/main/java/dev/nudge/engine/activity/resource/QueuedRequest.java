package dev.nudge.engine.activity.resource;

import dev.nudge.engine.activity.Occurrence;
import java.util.Comparator;
import java.util.NavigableSet;

/** A request that waits in a queue until it is granted or cancelled. Requests rank in the order in which they were made. */
abstract class QueuedRequest<T> extends Occurrence<T> {
    static final Comparator<QueuedRequest<?>> IN_ORDER = (a, b) -> Long.compare(a.number, b.number);

    final long madeAt;
    final long number;

    private final Monitored target;
    private final NavigableSet<?> queue;

    /** Whether it counts in the queue's length. One that is granted as it is made never does. */
    private boolean counted;

    QueuedRequest(Monitored target, NavigableSet<?> queue) {
        super(target.agenda);
        agenda.checkCaller(target);
        this.target = target;
        this.queue = queue;
        this.madeAt = agenda.now();
        this.number = target.nextRequestNumber();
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
        queue.remove(this);
        uncount();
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

package dev.nudge.engine.context;

import dev.nudge.Handler;
import dev.nudge.engine.run.PeStates;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.metrics.WorkerTotals;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.PeCode;
import dev.nudge.engine.spec.Time;
import dev.nudge.engine.spec.Wiring;
import org.jspecify.annotations.Nullable;

/** The context of all the PEs that share one handler, for one event at a time. Each PE's events must come in order. */
public abstract class HandlerContext extends PeContext {
    protected final Handler<Object> handler;
    private final PeCode.Callback code;
    private final int @Nullable [] positions;

    protected HandlerContext(Run run, Wiring wiring, PeCode.Callback code, WorkerTotals totals) {
        super(run, wiring, code.group(), totals);
        this.code = code;
        this.positions = run.states().positions();
        this.handler = code.handler();
    }

    /** Runs a PE's start callback. A failure stops the run. */
    public final void start(int pe, long time) {
        enter();
        try {
            int at = PeStates.offsetOf(pe, positions);
            load(pe, words, at);
            now = time;
            step = 0;
            started();
            code.start().accept(this);
            afterEvent(words, at);
            yielded();
        } catch (Throwable thrown) {
            fail(thrown);
        }
        leave();
    }

    /** Delivers one {@link Event}. A failure stops the run. */
    public final void deliver(long time, long route, long origin, long payload, @Nullable Object object) {
        enter();
        try {
            int at = beforeEvent(words, time, route, origin, payload, object);
            if (observer != null) {
                observer.delivered(self, now, envelope.asDelivery());
            }
            handler.handle(this, envelope);
            afterEvent(words, at);
            yielded();
        } catch (Throwable thrown) {
            failInEvent(thrown);
        }
        leave();
    }

    // The steps of a delivery that nobody observes. An executor's own loop calls them, so that the compiler sees the
    // handler's call in that
    // loop.

    /** Lets the calling thread use this context, until {@link #leave}. */
    protected final void enter() {
        owner = Thread.currentThread().threadId();
    }

    /** Returns where the receiver's words are. */
    protected final int beforeEvent(
            long[] words, long time, long route, long origin, long payload, @Nullable Object object) {
        int at = PeStates.offsetOf(Event.receiver(route), positions);
        load(Event.receiver(route), words, at);
        now = time;
        latest = Math.max(latest, time);
        step = Event.step(route);
        envelope.fill(time, route, origin, payload, object);
        countDelivery();
        return at;
    }

    protected final void afterEvent(long[] words, int at) {
        store(words, at);
    }

    protected final void failInEvent(Throwable thrown) {
        fail(thrown instanceof ClassCastException cast ? Misuse.explain(cast, envelope) : thrown);
    }

    /** See {@link PeStates#positions}. */
    protected final int positionOf(int pe) {
        return positions == null ? pe : positions[pe];
    }

    protected final void leave() {
        owner = NOBODY;
    }

    @Override
    public final void timer(long delay, long payload) {
        timer(delay, Event.LONG, payload, null);
    }

    @Override
    public final void timer(long delay, Object payload) {
        timer(delay, kindOf(payload), bitsOf(payload), payload);
    }

    /** As {@link #post}, for a timer. It needs no routing, and the compiler profiles it apart from messages. */
    protected void setTimer(long time, long route, long origin, long payload, @Nullable Object object) {
        post(self, time, route, origin, payload, object);
    }

    private void timer(long delay, int kind, long payload, @Nullable Object object) {
        checkOwner();
        long time = Time.after(now, delay);
        long origin = nextOrigin();
        if (happens(time, origin, self, kind, payload, object)) {
            long route = Event.route(stepAt(time), self, kind, Wiring.TIMER_PORT);
            setTimer(time, route, origin, payload, kind == Event.OBJECT ? object : null);
        }
    }
}

package dev.nudge.engine.context;

import dev.nudge.Handler;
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

    protected HandlerContext(Run run, Wiring wiring, PeCode.Callback code, WorkerTotals totals) {
        super(run, wiring, code.group(), totals);
        this.code = code;
        this.handler = code.handler();
    }

    /** Runs a PE's start callback. A failure stops the run. */
    public final void start(int pe, long time) {
        enter();
        try {
            load(pe);
            now = time;
            step = 0;
            started();
            code.start().accept(this);
            afterEvent();
        } catch (Throwable thrown) {
            fail(thrown);
        }
        leave();
    }

    /** Delivers one {@link Event}. A failure stops the run. */
    public final void deliver(long time, long route, long origin, long payload, @Nullable Object object) {
        enter();
        try {
            beforeEvent(time, route, origin, payload, object);
            handler.handle(this, envelope);
            afterEvent();
        } catch (Throwable thrown) {
            failInEvent(thrown);
        }
        leave();
    }

    // The steps of a delivery. An executor's own loop calls them, so that the compiler sees the handler's call in that
    // loop.

    /** Lets the calling thread use this context, until {@link #leave}. */
    protected final void enter() {
        owner = Thread.currentThread().threadId();
    }

    protected final void beforeEvent(long time, long route, long origin, long payload, @Nullable Object object) {
        load(Event.receiver(route));
        now = time;
        latest = Math.max(latest, time);
        step = Event.step(route);
        envelope.fill(time, route, origin, payload, object);
        accept();
    }

    protected final void afterEvent() {
        store();
        yielded();
    }

    protected final void failInEvent(Throwable thrown) {
        fail(thrown instanceof ClassCastException cast ? Misuse.explain(cast, envelope) : thrown);
    }

    protected final void leave() {
        owner = NOBODY;
    }

    @Override
    public final void timer(long delay, long payload) {
        checkOwner();
        emit(Time.after(now, delay), 0, self, Wiring.TIMER_PORT, Event.LONG, payload, null);
    }

    @Override
    public final void timer(long delay, Object payload) {
        checkOwner();
        emit(Time.after(now, delay), 0, self, Wiring.TIMER_PORT, kindOf(payload), bitsOf(payload), payload);
    }
}

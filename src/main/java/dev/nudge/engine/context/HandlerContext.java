package dev.nudge.engine.context;

import dev.nudge.Handler;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.metrics.WorkerTotals;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.PeCode;
import dev.nudge.engine.spec.Time;
import dev.nudge.engine.spec.Wiring;
import org.jspecify.annotations.Nullable;

/** Plays, one event at a time, each PE that has one handler. Its events must come in order of time. */
public abstract class HandlerContext extends PeContext {
    private final PeCode.Callback code;
    private final Handler<Object> handler;

    protected HandlerContext(Run run, Wiring wiring, PeCode.Callback code, WorkerTotals totals) {
        super(run, wiring, code.group(), totals);
        this.code = code;
        this.handler = code.handler();
    }

    /** Runs a PE's start callback. A failure stops the run. */
    public final void start(int pe, long time) {
        enter();
        try {
            load(state, pe);
            now = time;
            step = 0;
            if (observer != null) {
                observer.started(pe, time);
            }
            code.start().accept(this);
            store(state, pe);
            yielded();
        } catch (Throwable thrown) {
            fail(thrown);
        }
        leave();
    }

    /** Delivers one {@link Event}. Returns false if the handler failed, and so stopped the run. */
    public final boolean deliver(long time, long route, long origin, long payload, @Nullable Object object) {
        enter();
        try {
            handle(time, route, origin, payload, object);
            return true;
        } catch (Throwable thrown) {
            fail(thrown);
            return false;
        } finally {
            leave();
        }
    }

    /** Lets the calling thread use this context, until {@link #leave}. */
    protected final void enter() {
        owner = Thread.currentThread().threadId();
    }

    protected final void leave() {
        owner = NOBODY;
    }

    /** Delivers an event, between {@link #enter} and {@link #leave}. Pass what it throws to {@link #fail}. */
    protected final void handle(long time, long route, long origin, long payload, @Nullable Object object)
            throws Exception {
        int pe = Event.receiver(route);
        long[] words = state;
        load(words, pe);
        now = time;
        step = Event.step(route);
        envelope.fill(time, route, origin, payload);
        if (object != null) {
            envelope.enclose(object);
        }
        accept();
        handler.handle(this, envelope);
        store(words, pe);
        yielded();
    }

    protected final void fail(Throwable thrown) {
        run.stopSignal().fail(self, now, thrown);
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

    private void yielded() {
        if (observer != null) {
            observer.yielded(self, now);
        }
    }
}

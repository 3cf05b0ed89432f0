package dev.nudge.run;

import dev.nudge.Handler;
import dev.nudge.blueprint.Role;
import dev.nudge.blueprint.Time;
import dev.nudge.blueprint.Wiring;

/** Plays, one event at a time, each PE that has one handler. Its events must come in order of time. */
public abstract class HandlerActor extends Actor {
    private final Role.Callback role;
    private final Handler<Object> handler;

    protected HandlerActor(Run run, Wiring wiring, Role.Callback role, Ledger ledger) {
        super(run, wiring, role.group(), ledger);
        this.role = role;
        this.handler = role.handler();
    }

    /** Runs a PE's start callback. A failure stops the run. */
    public final void start(int pe, long time) {
        load(pe);
        now = time;
        step = 0;
        owner = Thread.currentThread().threadId();
        try {
            if (observer != null) {
                observer.started(pe, time);
            }
            role.start().accept(this);
            yielded(pe);
        } catch (Throwable thrown) {
            run.fail(pe, time, thrown);
        }
    }

    /** The message to fill in before {@link #handle}. */
    public final Envelope<Object> envelope() {
        return envelope;
    }

    /** Delivers the message in the envelope. Returns false if the handler failed, and so stopped the run. */
    public final boolean handle(int pe) {
        load(pe);
        now = envelope.time();
        step = envelope.step();
        owner = Thread.currentThread().threadId();
        try {
            accept();
            handler.handle(this, envelope);
            yielded(pe);
            return true;
        } catch (Throwable thrown) {
            run.fail(self, now, thrown);
            return false;
        }
    }

    @Override
    public final void timer(long delay, long payload) {
        checkOwner();
        emit(Time.after(now, delay), self, Wiring.TIMER_PORT, Event.LONG, payload, null);
    }

    @Override
    public final void timer(long delay, Object payload) {
        checkOwner();
        emit(Time.after(now, delay), self, Wiring.TIMER_PORT, kindOf(payload), bitsOf(payload), payload);
    }

    private void yielded(int pe) {
        store(pe);
        owner = NOBODY;
        if (observer != null) {
            observer.yielded(self, now);
        }
    }
}

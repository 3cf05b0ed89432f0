package dev.nudge.engine.context;

import dev.nudge.Handler;
import dev.nudge.engine.activity.Agenda;
import dev.nudge.engine.activity.Agendas;
import dev.nudge.engine.platform.Carrier;
import dev.nudge.engine.run.PeStates;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.metrics.WorkerTotals;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.PeCode;
import dev.nudge.engine.spec.Wiring;
import org.jspecify.annotations.Nullable;

/** The context of all the PEs that share one handler, for one event at a time. Each PE's events must come in order. */
public abstract class HandlerContext extends PeContext {
    protected final Handler<Object> handler;

    /** See {@link PeStates#positions}. */
    protected final int @Nullable [] positions;

    private final PeCode.Callback code;
    private final Wiring wiring;
    private final Agendas agendas;

    /** Whether any of its PEs may have {@link HandlerActivities}. */
    private boolean hasActivities;

    protected HandlerContext(Run run, Wiring wiring, PeCode.Callback code, WorkerTotals totals) {
        super(run, wiring, code.group(), totals);
        this.code = code;
        this.positions = run.states().positions();
        this.handler = code.handler();
        this.wiring = wiring;
        this.agendas = Agendas.of(run);
        this.hasActivities = agendas.anyOfHandlers();
    }

    /** The carrier that is running this context. */
    protected abstract Carrier carrier();

    /** Follows the call with which one of its PEs first needs an agenda. */
    protected void gainedActivities() {}

    /** Whether events must go through {@link #deliver}, and not through an executor's own loop. */
    public final boolean hasActivities() {
        return hasActivities;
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
            HandlerActivities activities = hasActivities ? activitiesOf(Event.receiver(route)) : null;
            if (activities == null || !activities.takesAlarm(this, object)) {
                int at = PeStates.offsetOf(Event.receiver(route), positions);
                noteClock();
                beforeEvent(words, at, time, route, origin, payload, object);
                if (observer != null) {
                    observer.delivered(self, now, envelope.asDelivery());
                }
                if (activities == null || !activities.takesMessage()) {
                    handler.handle(this, envelope);
                }
                afterEvent(words, at);
                yielded();
                reportClock();
            }
        } catch (Throwable thrown) {
            failInEvent(thrown);
        }
        leave();
    }

    @Override
    public final Agenda agenda() {
        checkOwner();
        HandlerActivities activities = activitiesOf(self);
        if (activities == null) {
            activities = new HandlerActivities(this, wiring);
            agendas.add(activities.agenda, true);
            hasActivities = true;
            gainedActivities();
        }
        return activities.agenda;
    }

    @Override
    final String adviceOnContexts() {
        return "; a handler's context lasts for one call, so an activity or an action must use its own parameter";
    }

    private @Nullable HandlerActivities activitiesOf(int pe) {
        Agenda agenda = agendas.at(pe);
        return agenda == null ? null : (HandlerActivities) agenda.host();
    }

    // The steps of a delivery that nobody observes. An executor's own loop calls them, so that the compiler
    // sees the handler's call in that loop.

    /** Comes first if the event may be earlier than the last, as it may in a window. */
    protected final void noteClock() {
        latest = Math.max(latest, now);
    }

    /** The receiver's words are at an offset. */
    protected final void beforeEvent(
            long[] words, int at, long time, long route, long origin, long payload, @Nullable Object object) {
        load(Event.receiver(route), words, at);
        now = time;
        step = Event.step(route);
        envelope.fill(time, route, origin, payload, object);
        countDelivery();
    }

    protected final void afterEvent(long[] words, int at) {
        store(words, at);
    }

    /** Follows some deliveries, before the next check of the stop condition. */
    protected final void reportClock() {
        totals.noteClock(now);
    }

    protected final void failInEvent(Throwable thrown) {
        fail(thrown instanceof ClassCastException cast ? Misuse.explain(cast, envelope) : thrown);
    }

    @Override
    public final void timer(long delay, long payload) {
        startTimer(delay, Event.LONG, payload, null);
    }

    @Override
    public final void timer(long delay, Object payload) {
        startTimer(delay, kindOf(payload), bitsOf(payload), payload);
    }
}

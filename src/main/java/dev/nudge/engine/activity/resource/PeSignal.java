package dev.nudge.engine.activity.resource;

import dev.nudge.Awaitable;
import dev.nudge.Signal;
import dev.nudge.engine.activity.Agenda;
import dev.nudge.engine.activity.Occurrence;
import java.util.List;

/** A {@link Signal}: one occurrence after another, of which waits go to the latest. */
public final class PeSignal extends Monitored implements Signal, Agenda.Recurring {
    private Firing firing;

    public PeSignal(Agenda agenda, String name) {
        super(agenda, "signal", name, "level");
        firing = new Firing();
    }

    @Override
    public void fire() {
        agenda.checkCaller(this);
        if (!firing.isDone()) {
            firing.time = agenda.now();
            firing.trigger();
        }
    }

    @Override
    public void reset() {
        agenda.checkCaller(this);
        if (firing.isDone()) {
            firing = new Firing();
        }
    }

    @Override
    public Occurrence<?> occurrence() {
        return firing;
    }

    @Override
    public Long await() {
        return firing.await();
    }

    @Override
    public boolean await(long timeout) {
        return firing.await(timeout);
    }

    @Override
    public boolean isDone() {
        return firing.isDone();
    }

    @Override
    public Long value() {
        return firing.value();
    }

    @Override
    public boolean cancel() {
        throw new IllegalStateException("it cancelled " + this + ", but a signal can only be fired or reset");
    }

    @Override
    public Awaitable<List<Awaitable<?>>> or(Awaitable<?> other) {
        agenda.checkCaller(this);
        return agenda.anyOf(List.of(this, other));
    }

    @Override
    public Awaitable<List<Awaitable<?>>> and(Awaitable<?> other) {
        agenda.checkCaller(this);
        return agenda.allOf(List.of(this, other));
    }

    private final class Firing extends Occurrence<Long> implements Awaited {
        private long time;

        Firing() {
            super(PeSignal.this.agenda);
        }

        @Override
        public Monitored target() {
            return PeSignal.this;
        }

        @Override
        protected Long result() {
            return time;
        }

        @Override
        protected void foundDone() {
            report(Statistics.WAIT, 0);
        }

        @Override
        protected void waiterAdded() {
            report(Statistics.QUEUE, 1);
        }

        @Override
        protected void waiterRemoved(long since) {
            report(Statistics.QUEUE, -1);
            report(isPending() ? Statistics.ABANDONED : Statistics.WAIT, agenda.now() - since);
        }

        @Override
        public String toString() {
            return PeSignal.this.toString();
        }
    }
}

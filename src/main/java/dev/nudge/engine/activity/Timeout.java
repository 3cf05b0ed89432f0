package dev.nudge.engine.activity;

import dev.nudge.Context;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A delay that can be awaited, and perhaps an action to run when it is over. It is not done until its turn comes. */
final class Timeout extends Occurrence<Long> {
    final Delay delay;

    private final @Nullable Consumer<Context> action;

    Timeout(Agenda agenda, long time, @Nullable Consumer<Context> action) {
        super(agenda);
        this.action = action;
        this.delay = new Delay(time) {
            @Override
            @Nullable
            Task elapsed() {
                return Timeout.this.happen();
            }

            @Override
            boolean isAwaited() {
                return action != null || firstWaiter() != null;
            }
        };
    }

    static String describe(long time) {
        return "the timeout at " + time;
    }

    @Override
    protected Long result() {
        return delay.time;
    }

    /** An action must not run inside an activity that waits, where it would see that activity's scoped values and locks. */
    @Override
    @Nullable
    Task happen() {
        if (action != null && isPending() && agenda.threads.isInsideActivity()) {
            agenda.addUrgent(this);
            return agenda.threads.relay();
        }
        return super.happen();
    }

    @Override
    protected void processed() {
        agenda.host.timedOut();
        if (delay.isAwaited()) {
            agenda.noteActivity();
        }
        if (action != null) {
            action.accept(agenda.host.context());
        }
    }

    @Override
    protected void cancelled() {
        agenda.cancel(delay);
    }

    @Override
    public String toString() {
        return describe(delay.time);
    }
}

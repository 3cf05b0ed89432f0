package dev.nudge.engine.activity;

import org.jspecify.annotations.Nullable;

/**
 * An activity's wait for something or else a timeout. It takes its turns as a {@link Condition} of the two would, and costs
 * less: whichever comes first puts it at the back of the agenda, and the activity goes on when its turn comes.
 */
final class TimedWait extends Item {
    private final Task task;
    private final Occurrence<?> occurrence;
    private @Nullable Delay limit;
    private boolean triggered;
    private boolean ended;

    TimedWait(Task task, Occurrence<?> occurrence, long ticks) {
        this.task = task;
        this.occurrence = occurrence;
        // What is on the agenda already comes before any later time.
        if (ticks == 0 || !occurrence.wasTriggered()) {
            limit = new Limit(task.agenda.timeAfter(ticks));
            task.agenda.schedule(limit);
        }
        if (occurrence.isProcessed()) {
            occurrence.foundDone();
            trigger();
        } else {
            task.timedWait = this;
            occurrence.add(task.waiter);
        }
    }

    /** Follows the activity's going on, for whatever reason. */
    void end() {
        ended = true;
        if (limit != null) {
            task.agenda.cancel(limit);
        }
        task.timedWait = null;
        task.waiter.leave();
        occurrence.endWait();
    }

    @Override
    @Nullable
    Task happen() {
        return ended ? null : task;
    }

    void trigger() {
        if (!triggered) {
            triggered = true;
            task.agenda.add(this);
        }
    }

    private final class Limit extends Delay {
        Limit(long time) {
            super(time);
        }

        @Override
        @Nullable
        Task elapsed() {
            task.agenda.host.timedOut();
            trigger();
            return null;
        }
    }
}

package dev.nudge.engine.run;

import dev.nudge.engine.spec.Time;
import java.util.function.BooleanSupplier;

/**
 * The model's condition for ending the run, and the <em>checkpoint</em>: the next time at which it is to be checked. An
 * executor lets nothing happen at or after the checkpoint until it has called {@link #check}, with every PE at rest. So a
 * run that stops there has done exactly what one with that end time would have.
 *
 * <p>Checkpoints before which nothing has happened since the last check may be skipped, as the answer would be the same.
 */
public final class StopCondition {
    private final Run run;
    private BooleanSupplier condition = () -> false;
    private long period = Time.NEVER;
    private long checkpoint = Time.NEVER;
    private boolean beingChecked;

    StopCondition(Run run) {
        this.run = run;
    }

    /** Called before the first phase. */
    public void set(long period, BooleanSupplier condition) {
        this.period = period;
        this.condition = condition;
    }

    public void beginPhase(long start) {
        checkpoint = after(start);
    }

    /** {@link Time#NEVER} if there is none before the end time. It changes only while no worker runs. */
    public long checkpoint() {
        return checkpoint;
    }

    public boolean isBeingChecked() {
        return beingChecked;
    }

    /**
     * Ends the run at the checkpoint and returns true, or moves the checkpoint on.
     *
     * @param next nothing is left to happen before this, which is not before the checkpoint
     */
    public boolean check(long next) {
        if (checkpoint == Time.NEVER || run.stopped()) {
            return false;
        }
        beingChecked = true;
        boolean holds = condition.getAsBoolean();
        beingChecked = false;
        if (holds) {
            run.endAt(checkpoint);
        } else {
            checkpoint = after(next);
        }
        return holds;
    }

    private long after(long time) {
        long next = Time.plus(time - time % period, period);
        return next < run.until() ? next : Time.NEVER;
    }
}

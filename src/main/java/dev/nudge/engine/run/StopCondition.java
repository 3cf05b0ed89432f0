package dev.nudge.engine.run;

import dev.nudge.engine.spec.Time;
import java.util.function.BooleanSupplier;

/**
 * The model's condition for ending the run, and the <em>checkpoint</em>: the next time at which it is to be checked. An
 * executor lets nothing happen at or after the checkpoint until it has called {@link #check}, with every PE at rest. So a
 * run that stops there has done exactly what one with that end time would have.
 *
 * <p>The checks that are made must not depend on the executor, whose idea of the next event may be too early. So they are
 * decided from what the PEs themselves have done:
 *
 * <ul>
 *   <li>A check is made only if that end time would cut the run short. Otherwise the phase ends by itself.
 *   <li>After {@link #MOST_IDLE_CHECKS} periods in which nothing happened, checks pause until something does.
 * </ul>
 */
public final class StopCondition {
    /** A condition with a memory can count this many quiet periods, and a gap of 10^12 ticks still passes at once. */
    private static final int MOST_IDLE_CHECKS = 100;

    private final Run run;
    private BooleanSupplier condition = () -> false;
    private long period = Time.NEVER;
    private long checkpoint = Time.NEVER;

    /** The phase's first checkpoint, less a tick. All that happens before it counts as having happened then. */
    private long firstActive;

    private boolean beingChecked;

    StopCondition(Run run) {
        this.run = run;
    }

    /** Called before the first phase. */
    public void set(long period, BooleanSupplier condition) {
        this.period = period;
        this.condition = condition;
    }

    /**
     * The last phase may have sent messages that nobody read, for times after its end. An end time before those would have
     * cut that phase short, so the first checkpoint follows them.
     */
    public void beginPhase(long start) {
        checkpoint = after(Math.max(start, Math.max(run.latestDue(), run.latestClock())));
        firstActive = checkpoint - 1;
    }

    /** {@link Time#NEVER} if there is none before the end time. It changes only while no worker runs. */
    public long checkpoint() {
        return checkpoint;
    }

    public boolean isBeingChecked() {
        return beingChecked;
    }

    /**
     * Makes the checks up to a time. Ends the run at one of them and returns true, or moves the checkpoint past that time.
     *
     * @param next nothing is left to happen before this, which is not before the checkpoint
     * @param awaitsTimeout whether any PE waits for a timeout
     */
    public boolean check(long next, BooleanSupplier awaitsTimeout) {
        long latestDue = run.latestDue();
        long lastActivePeriod = Math.max(firstActive, run.latestClock()) / period;
        while (checkpoint <= next && checkpoint != Time.NEVER && !run.stopped()) {
            if (latestDue < checkpoint && !awaitsTimeout.getAsBoolean()) {
                checkpoint = Time.NEVER;
            } else if (checkpoint / period - lastActivePeriod - 1 > MOST_IDLE_CHECKS) {
                checkpoint = after(next);
            } else if (holds()) {
                run.endAt(checkpoint);
                return true;
            } else {
                checkpoint = after(checkpoint);
            }
        }
        return false;
    }

    private boolean holds() {
        beingChecked = true;
        boolean holds = condition.getAsBoolean();
        beingChecked = false;
        return holds;
    }

    private long after(long time) {
        long next = Time.plus(time - time % period, period);
        return next < run.until() ? next : Time.NEVER;
    }
}

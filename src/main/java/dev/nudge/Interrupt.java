package dev.nudge;

import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Thrown from a wait of an {@link Activity} that has been interrupted. If the activity does not catch it, the run fails. */
public final class Interrupt extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final transient Object cause;
    private final transient @Nullable Activity by;
    private final transient OptionalLong remaining;

    /** Nudge makes these. To interrupt an activity, call {@link Activity#interrupt}. */
    public Interrupt(Object cause, @Nullable Activity by, OptionalLong remaining) {
        this.cause = cause;
        this.by = by;
        this.remaining = remaining;
    }

    /** What {@link Activity#interrupt} was given, or the {@link Resource.Request} that has been preempted. */
    public Object cause() {
        return cause;
    }

    /** The activity that interrupted or preempted, unless a handler or a scheduled action did. */
    public Optional<Activity> by() {
        return Optional.ofNullable(by);
    }

    /** The ticks that were left of the {@linkplain ProcessContext#hold(long) hold} that it ended. Empty for any other wait. */
    public OptionalLong remaining() {
        return remaining;
    }

    @Override
    public String getMessage() {
        return "interrupted" + (by == null ? "" : " by " + by) + ", for the cause: " + cause;
    }
}

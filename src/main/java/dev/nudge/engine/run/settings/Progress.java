package dev.nudge.engine.run.settings;

import java.util.OptionalDouble;

/**
 * A rough view of a run under way.
 *
 * @param time about how far the slowest worker has got, in ticks
 * @param until the end time, or {@code Long.MAX_VALUE} if there is none
 * @param events about how many events have been delivered
 */
public record Progress(long time, long until, long events) {
    /** The fraction of the end time reached, if there is an end time. */
    public OptionalDouble fraction() {
        return until == Long.MAX_VALUE || until == 0
                ? OptionalDouble.empty()
                : OptionalDouble.of(Math.min(1, (double) time / until));
    }
}

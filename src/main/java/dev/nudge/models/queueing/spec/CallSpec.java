package dev.nudge.models.queueing.spec;

import dev.nudge.RandomStream;
import dev.nudge.models.queueing.time.Variate;
import org.jspecify.annotations.Nullable;

/**
 * How a station calls the stations after it: its customer waits while requests travel on, until enough have replied.
 *
 * @param join the index of the station at which requests reply and the customer goes on, or {@link #NO_JOIN}
 * @param replies how many branches of a fork must reply, or {@link #ALL}
 * @param cancels whether requests that are no longer wanted leave the queues
 */
public record CallSpec(int join, int replies, @Nullable Variate timeout, Retry retry, Hedge hedge, boolean cancels) {
    public static final int NO_JOIN = -1;
    public static final int ALL = Integer.MAX_VALUE;

    /** Up to so many further tries. Each pause is a draw of {@code backoff}, which grows by a factor up to a limit. */
    public record Retry(int times, Variate backoff, double factor, double longestPause) {
        static final Retry NEVER = new Retry(0, Variate.constant(0), 1, Variate.LONGEST);

        /** The pause in the file's unit, when there have been so many retries before. */
        public double pause(RandomStream random, int earlier) {
            double growth = Math.min(StrictMath.pow(factor, earlier), Double.MAX_VALUE);
            return Math.min(longestPause, backoff.source().applyAsDouble(random) * growth);
        }
    }

    /** Up to so many further requests while none has replied, each some time after the one before. */
    public record Hedge(int times, Variate after) {
        static final Hedge NEVER = new Hedge(0, Variate.constant(0));
    }
}

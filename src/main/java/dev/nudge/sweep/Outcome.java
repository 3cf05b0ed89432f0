package dev.nudge.sweep;

import dev.nudge.Sweep;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * What a sweep keeps of one run.
 *
 * @param error empty unless it failed
 * @param distributions the histogram metrics by name
 */
public record Outcome(
        RunKey key,
        long seed,
        Status status,
        String error,
        long digest,
        Map<String, Object> values,
        Map<String, Distribution> distributions,
        Timing timing)
        implements Sweep.Run {

    /** How a run ended. */
    public enum Status {
        OK,
        /** The model threw, or refused the point's parameters. */
        FAILED,
        DEADLOCK,
        /** The machine is to blame, as when memory runs out, so another attempt may do better. */
        ABORTED;

        String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * The part that differs from one attempt to the next.
     *
     * @param seconds all that the run took, building the model included
     */
    public record Timing(double seconds, double wallSeconds, int workers, String protocol) {}

    @Override
    public int replication() {
        return key.replication();
    }

    @Override
    public Optional<String> failure() {
        return status == Status.OK ? Optional.empty() : Optional.of(error);
    }

    /** Whether running it again would give the same. */
    boolean settled() {
        return status != Status.ABORTED;
    }
}

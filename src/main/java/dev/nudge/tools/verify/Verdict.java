package dev.nudge.tools.verify;

import java.util.List;
import java.util.Optional;

/**
 * What a verification came to.
 *
 * @param runs the trials made, besides those of the reference executor
 * @param wholeRuns how many of those went to the end of the model
 * @param events those of a whole run if one was compared, and otherwise of the start; so too {@code digest}
 * @param notes what limited it
 */
public record Verdict(
        int runs, int wholeRuns, long events, long digest, List<String> notes, Optional<Finding> finding) {
    /** Whether it found nothing, but had time for only the start of the model. */
    public boolean isPartial() {
        return finding.isEmpty() && wholeRuns == 0;
    }

    /** Why a model gives more than one answer. */
    public enum Cause {
        SHARED_STATE,
        WALL_CLOCK,
        PAYLOAD_CHANGED
    }

    /** {@code trial} is the number that repeats it. */
    public record Finding(Difference difference, long trial, String settings, Cause cause, String explanation) {
        public String describe() {
            return "The first difference is in " + difference.subject() + " at time " + difference.time()
                    + ", in trial "
                    + trial + " (" + settings + "):\n  reference: " + difference.reference() + "\n  trial:     "
                    + difference.trial() + "\nLikely cause: " + explanation;
        }
    }
}

package dev.nudge.engine.run;

import dev.nudge.engine.run.random.Hashing;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.GroupSpec;
import dev.nudge.engine.spec.PeDirectory;
import org.jspecify.annotations.Nullable;

/**
 * The words of each PE that outlive a phase: its random state, and how many messages it has sent and been given. Only the
 * worker that has a PE touches its words. They lie in order of partition, so that workers do not write the same cache lines.
 */
public final class PeStates {
    public static final int RANDOM = 0;

    /** The {@link Event#origin} of its next message. */
    public static final int ORIGIN = 1;

    public static final int DELIVERIES = 2;
    private static final int STRIDE = 3;

    /** Every access reads the array's length, so no PE's words may share its cache line. */
    private static final int PADDING = 16;

    private final long[] words;

    /** Each PE's position, or null if that is its id. */
    private int @Nullable [] positions;

    PeStates(PeDirectory directory, long seed) {
        words = new long[PADDING + directory.size() * STRIDE];
        for (GroupSpec group : directory.groups()) {
            long named = Hashing.of(seed, group.name());
            for (int index = 0; index < group.size(); index++) {
                words[offsetOf(group.first() + index) + RANDOM] = Hashing.mix(named + Hashing.mix(index));
                words[offsetOf(group.first() + index) + ORIGIN] = Event.origin(group.first() + index, 0);
            }
        }
    }

    /** The same array for the whole run. */
    public long[] words() {
        return words;
    }

    /** Where a PE's words start, until the next {@link #arrange}. */
    public int offsetOf(int pe) {
        return offsetOf(pe, positions);
    }

    /** What {@link #offsetOf(int, int[])} needs, until the next {@link #arrange}. */
    public int @Nullable [] positions() {
        return positions;
    }

    /** Moves each PE's words to a position, or with null to that of its id. No worker may be running. */
    public void arrange(int @Nullable [] wanted) {
        if (wanted != null || positions != null) {
            long[] before = words.clone();
            for (int pe = 0; pe < (words.length - PADDING) / STRIDE; pe++) {
                System.arraycopy(before, offsetOf(pe), words, offsetOf(pe, wanted), STRIDE);
            }
            positions = wanted;
        }
    }

    /** Reads a PE's words and returns some of their bits, in order to bring them into the cache. */
    public long touch(int pe) {
        int offset = offsetOf(pe);
        return words[offset] ^ words[offset + STRIDE - 1];
    }

    long deliveriesTo(int pe) {
        return words[offsetOf(pe) + DELIVERIES];
    }

    long deliveries() {
        long sum = 0;
        for (int at = PADDING + DELIVERIES; at < words.length; at += STRIDE) {
            sum += words[at];
        }
        return sum;
    }

    public static int offsetOf(int pe, int @Nullable [] positions) {
        return PADDING + (positions == null ? pe : positions[pe]) * STRIDE;
    }
}

package dev.nudge.models.goal.schedule;

import java.util.SplittableRandom;

/**
 * The sizes at which the reader changes to another code path. They affect speed and memory, and never the schedule.
 *
 * @param pieceBytes the least that is parsed as one piece. A file of over twice this is parsed in parallel
 * @param bufferBytes how much is read at once: a power of two, so that the longest line does not depend on it
 * @param slabLength the operands in an array that programs share. A program with over a quarter of this has its own
 * @param shortLabel the most bytes of a label that is its own key: from 4, which the operations' names need, to 8
 * @param sharesGraphs whether a block with the same statements as the one before shares its graph
 */
public record ReadThresholds(long pieceBytes, int bufferBytes, int slabLength, int shortLabel, boolean sharesGraphs) {
    public static final ReadThresholds USUAL = new ReadThresholds(2 << 20, 1 << 16, 1 << 16, Long.BYTES, true);

    /** Values with which a small file takes the paths of a large one. */
    public static ReadThresholds small(SplittableRandom random) {
        return new ReadThresholds(
                random.nextInt(4) == 0 ? USUAL.pieceBytes : 1 << random.nextInt(10),
                2 << random.nextInt(10),
                1 << random.nextInt(10),
                random.nextInt(4, Long.BYTES + 1),
                random.nextInt(4) != 0);
    }
}

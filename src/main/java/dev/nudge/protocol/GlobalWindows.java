package dev.nudge.protocol;

import dev.nudge.exchange.Tally;

/**
 * The synchronous algorithm.
 *
 * <pre>
 *   while unprocessed events remain
 *       LBTS = min over all i of (next event of i + lookahead of i)
 *       process the events before LBTS
 *       flush barrier
 * </pre>
 *
 * The barrier carries the minimum.
 */
record GlobalWindows(Site site) implements Synchroniser {
    @Override
    public boolean movesInSteps() {
        return true;
    }

    @Override
    public void flushed(long flush, Tally total) {
        site.partitions().forEach(partition -> partition.raiseFloor(total.bound()));
    }
}

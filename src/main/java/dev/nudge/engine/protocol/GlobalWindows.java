package dev.nudge.engine.protocol;

import dev.nudge.engine.exchange.Tally;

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
record GlobalWindows(ProtocolContext context) implements Synchroniser {
    @Override
    public boolean movesInSteps() {
        return true;
    }

    @Override
    public void flushed(long flush, Tally total) {
        context.partitions().forEach(partition -> partition.raiseFloor(total.bound()));
    }
}

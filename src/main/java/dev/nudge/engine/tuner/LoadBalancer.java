package dev.nudge.engine.tuner;

/**
 * Decides when to move PEs between workers. A worker also looks busy when something else had its core, so the first move
 * needs the same worker to be overloaded for several epochs. Further moves follow at once, while the imbalance lasts.
 */
final class LoadBalancer {
    private static final double SLIGHT_IMBALANCE = 1.08;
    private static final double CLEAR_IMBALANCE = 1.15;
    private static final double SEVERE_IMBALANCE = 1.4;

    /** More than a compiler thread that shares a worker's core can usually account for. */
    private static final double EXTREME_IMBALANCE = 1.65;

    /** The imbalance that is left after any move. */
    private static final double REMAINING_IMBALANCE = 1.04;

    private static final int FIRST_MOVE_EPOCHS = 3;
    private static final int FINE_MOVES = 5;
    private static final int MOST_IN_A_ROW = 8;

    /** The worker that is overloaded, and for how many epochs in a row it has been. */
    private int overloaded;

    private int unevenEpochs;
    private double leastImbalance;
    private int movesInARow;
    private boolean tried;
    private boolean moved;

    /** A move must promise to save its cost, supposing that the run goes on for as long again. */
    boolean shouldRebalance(Epoch epoch, boolean warm, long elapsed, long cost) {
        double tolerance = tolerance(warm);
        if (unevenEpochs == 0 || overloaded >= epoch.workers() || share(epoch, overloaded, warm) <= tolerance) {
            overloaded = epoch.busiest();
            unevenEpochs = 0;
            leastImbalance = Double.MAX_VALUE;
        }
        double imbalance = share(epoch, overloaded, warm);
        unevenEpochs += imbalance > tolerance ? 1 : 0;
        // A mean that forgets would follow noise. The least of the last few epochs does not.
        leastImbalance = Math.min(imbalance, leastImbalance * REMAINING_IMBALANCE);
        return unevenEpochs >= (warm && movesInARow > 0 ? 1 : FIRST_MOVE_EPOCHS)
                && movesInARow < MOST_IN_A_ROW
                && elapsed * (1 - REMAINING_IMBALANCE / leastImbalance) > cost;
    }

    void rebalanced(boolean changed) {
        tried = true;
        moved |= changed;
        movesInARow = changed ? movesInARow + 1 : MOST_IN_A_ROW;
        unevenEpochs = 0;
    }

    /** Whether a first move is only waiting until it pays. Trials wait too, or they would judge the workers by a poor layout. */
    boolean isWaitingToMove() {
        return !tried && unevenEpochs >= FIRST_MOVE_EPOCHS && leastImbalance > SEVERE_IMBALANCE;
    }

    /** Whether a move has yet to be judged, which calls for short epochs. */
    boolean isAdjusting() {
        return movesInARow > 0;
    }

    /** Ends a series of moves. */
    void settle() {
        movesInARow = 0;
    }

    boolean hasMoved() {
        return moved;
    }

    /** Whether a worker's busy time reflects its PEs. The compiler slows whichever worker it shares a core with. */
    static boolean isTimeTrue(Epoch epoch, int worker, boolean warm) {
        return warm || epoch.timeShare(worker) > EXTREME_IMBALANCE;
    }

    private static double share(Epoch epoch, int worker, boolean warm) {
        double timeShare = epoch.timeShare(worker);
        return isTimeTrue(epoch, worker, warm) ? timeShare : Math.min(timeShare, epoch.eventShare(worker));
    }

    private double tolerance(boolean warm) {
        if (!warm || movesInARow >= FINE_MOVES) {
            return SEVERE_IMBALANCE;
        }
        return movesInARow == 0 ? SLIGHT_IMBALANCE : CLEAR_IMBALANCE;
    }
}

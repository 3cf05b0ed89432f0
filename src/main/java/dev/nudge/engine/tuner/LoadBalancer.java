package dev.nudge.engine.tuner;

/**
 * Decides when to move PEs between workers. A worker also looks busy when something else had its core, so the first move
 * needs the same worker to be the busiest for several epochs. Further moves follow at once, while the imbalance lasts.
 */
final class LoadBalancer {
    /** Enough over several long epochs. A large model needs more, since a move has it in memory twice. */
    private static final double SLIGHT_IMBALANCE = 1.08;

    private static final double CLEAR_IMBALANCE = 1.15;

    /** More than a compiler thread sharing a worker's core can usually account for. */
    private static final double SEVERE_IMBALANCE = 1.5;

    /** The imbalance that is left after any move. */
    private static final double REMAINING_IMBALANCE = 1.04;

    private static final int EPOCHS_WHEN_WARM = 2;
    private static final int EPOCHS_WHEN_COLD = 4;
    private static final int FINE_MOVES = 5;
    private static final int MOST_IN_A_ROW = 8;

    private final long firstMoveCost;
    private int busiest;

    /** The epochs in a row in which that worker was the busiest by more than the tolerance. */
    private int unevenEpochs;

    private int movesInARow;
    private boolean moved;

    LoadBalancer(long firstMoveCost) {
        this.firstMoveCost = firstMoveCost;
    }

    /** A move must promise to save well over its cost, supposing that the run goes on for as long again. */
    boolean shouldRebalance(Epoch epoch, boolean warm, long elapsed, long changeCost) {
        double imbalance = epoch.imbalance();
        int busiestNow = epoch.busiest();
        if (imbalance > tolerance(warm, changeCost)) {
            unevenEpochs = busiestNow == busiest ? unevenEpochs + 1 : 1;
        } else {
            unevenEpochs = 0;
        }
        busiest = busiestNow;
        long cost = changeCost + (moved ? 0 : firstMoveCost);
        boolean worthwhile = unevenEpochs >= epochsNeeded(warm)
                && movesInARow < MOST_IN_A_ROW
                && elapsed * (1 - REMAINING_IMBALANCE / imbalance) > 4 * cost;
        movesInARow += worthwhile ? 1 : 0;
        return worthwhile;
    }

    void rebalanced(boolean changed) {
        moved |= changed;
        movesInARow = changed ? movesInARow : MOST_IN_A_ROW;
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

    private double tolerance(boolean warm, long changeCost) {
        if (!warm || movesInARow >= FINE_MOVES) {
            return SEVERE_IMBALANCE;
        }
        return movesInARow == 0 && changeCost < firstMoveCost ? SLIGHT_IMBALANCE : CLEAR_IMBALANCE;
    }

    private int epochsNeeded(boolean warm) {
        if (!warm) {
            return EPOCHS_WHEN_COLD;
        }
        return movesInARow == 0 ? EPOCHS_WHEN_WARM : 1;
    }
}

package dev.nudge.engine.tuner;

/**
 * Decides when to move PEs between workers. A worker also looks busy when something else had its core, so the first move
 * needs the same worker to be the busiest for several epochs. Further moves follow at once, while they close in.
 */
final class LoadBalancer {
    /** Enough over several long epochs. A large model needs more, since a move has it in memory twice. */
    private static final double TILTED = 1.08;

    private static final double UNBALANCED = 1.15;

    /** More than a compiler thread sharing a worker's core can usually account for. */
    private static final double LOPSIDED = 1.5;

    /** The imbalance that is left after any move. */
    private static final double RESIDUE = 1.04;

    /** The first move takes branches that the compiler had left out, so it costs a recompilation. */
    private static final long FIRST_MOVE_NANOS = 30_000_000;

    private static final int WARM_WITNESSES = 2;
    private static final int COLD_WITNESSES = 4;
    private static final int FINE_MOVES = 5;
    private static final int MOST_IN_A_ROW = 8;

    private int busiest;
    private int witnesses;
    private int inARow;
    private int rebalancings;

    /** A move must promise to save well over its cost, supposing that the run goes on for as long again. */
    boolean callForRebalancing(Epoch epoch, boolean warm, long elapsed, long changeCost) {
        double imbalance = epoch.imbalance();
        int busiestNow = epoch.busiest();
        if (imbalance > tolerance(warm, changeCost)) {
            witnesses = busiestNow == busiest ? witnesses + 1 : 1;
        } else {
            witnesses = 0;
        }
        busiest = busiestNow;
        long cost = changeCost + (rebalancings == 0 ? FIRST_MOVE_NANOS : 0);
        boolean called = witnesses >= witnessesNeeded(warm)
                && inARow < MOST_IN_A_ROW
                && elapsed * (1 - RESIDUE / imbalance) > 4 * cost;
        inARow += called ? 1 : 0;
        return called;
    }

    void rebalanced(boolean changed) {
        rebalancings += changed ? 1 : 0;
        inARow = changed ? inARow : MOST_IN_A_ROW;
    }

    /** Whether a move has yet to be judged, which calls for short epochs. */
    boolean isAdjusting() {
        return inARow > 0;
    }

    /** Ends a series of moves. */
    void settle() {
        inARow = 0;
    }

    int rebalancings() {
        return rebalancings;
    }

    private double tolerance(boolean warm, long changeCost) {
        if (!warm || inARow >= FINE_MOVES) {
            return LOPSIDED;
        }
        return inARow == 0 && changeCost < FIRST_MOVE_NANOS ? TILTED : UNBALANCED;
    }

    private int witnessesNeeded(boolean warm) {
        if (!warm) {
            return COLD_WITNESSES;
        }
        return inARow == 0 ? WARM_WITNESSES : 1;
    }
}

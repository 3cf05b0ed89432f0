package dev.nudge.engine.tuner;

/**
 * What it costs to change the layout or the protocol. Part of that is planning and set-up, which are timed. The rest is the
 * JIT compiler's: the first move takes branches that it had left out, and so retires much of the code that it has made.
 */
final class MoveCost {
    private final TunerThresholds thresholds;
    private long setUp;
    private long compiling;
    private boolean recompiled;

    MoveCost(TunerThresholds thresholds) {
        this.thresholds = thresholds;
    }

    void compilerRanFor(long nanos) {
        compiling += nanos;
    }

    /** Notes a move, and how long the workers stood still for it. */
    void moved(long nanos, long elapsed) {
        setUp = nanos;
        recompiled |= elapsed > thresholds.beforeOptimising;
    }

    long setUpNanos() {
        return setUp;
    }

    long nanos(long elapsed) {
        boolean recompiles = !recompiled && elapsed > thresholds.beforeOptimising;
        return setUp + (recompiles ? Math.max(thresholds.epoch, compiling / 3) : 0);
    }
}

package dev.nudge.engine.run.metrics;

import dev.nudge.engine.spec.TimeScale;
import java.util.List;
import java.util.Optional;

/** Rounds times to whole ticks, and counts those for which the tick is too coarse. */
public final class Rounding {
    /** A time is spoilt if rounding changes it by more than this share. */
    private static final double TOLERANCE = 0.1;

    /** Any continuous distribution has a few very short times. An exponential has this share at a mean of 40 ticks. */
    private static final double MOST_SPOILT_SHARE = 0.05;

    private long rounded;
    private long spoilt;

    /** A warning if the tick was too coarse for the times that some workers rounded. */
    public static Optional<String> warning(List<WorkerTotals> workers, TimeScale scale) {
        long rounded =
                workers.stream().mapToLong(totals -> totals.rounding.rounded).sum();
        long spoilt =
                workers.stream().mapToLong(totals -> totals.rounding.spoilt).sum();
        return spoilt <= MOST_SPOILT_SHARE * rounded
                ? Optional.empty()
                : Optional.of("the tick is too coarse: rounding to whole ticks changed " + spoilt + " of " + rounded
                        + " times by more than a tenth, which distorts every wait. Give the unit more ticks than "
                        + scale.ticksPerUnit() + ", as in model.unit(\"" + scale.unit() + "\", 1_000_000)");
    }

    public long round(double ticks) {
        long whole = Math.round(ticks);
        rounded++;
        spoilt += Math.abs(whole - ticks) > TOLERANCE * ticks ? 1 : 0;
        return whole;
    }
}

package dev.nudge.models.queueing.spec;

import dev.nudge.models.queueing.data.ArrivalLog;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** A replay that has no {@code spread}. If its log's stamps are coarse, rows that came apart arrive as a burst. */
record CoarseStamps(ArrivalSpec.Replay replay, double speed) {
    /** Fewer arrivals that share the stamp of the one before, or a smaller share of all, change little. */
    private static final int FEWEST_TIES = 5;

    private static final double LEAST_SHARE = 0.05;

    /** Nor does a step that is shorter than this share of every service. */
    private static final double LEAST_STEP = 0.2;

    Optional<String> warning(List<StationSpec> stations) {
        ArrivalLog log = replay.log();
        double arrivals = log.entries().arrivals();
        double ties = arrivals - log.stamps().distinct();
        if (ties < Math.max(FEWEST_TIES, LEAST_SHARE * arrivals) || log.ofGaps()) {
            return Optional.empty();
        }
        String together = "; if they did come together, give \"spread: 0\"";
        if (log.stamps().distinct() == 1) {
            return Optional.of("every row of " + log.file().getFileName() + " has the same time. Check \"column\" and"
                    + " \"gaps\", or give \"spread\" the time over which they came" + together);
        }
        double step = log.stamps().step() * replay.scale();
        if (step == 0 || step < LEAST_STEP * shortestService(stations)) {
            return Optional.empty();
        }
        String length = new BigDecimal(step * speed, new MathContext(4))
                .stripTrailingZeros()
                .toPlainString();
        return Optional.of("the times in " + log.file().getFileName() + " are stamped in steps of " + length + ", so "
                + Math.round(100 * ties / arrivals) + "% of its arrivals come in a burst with the one before, and wait"
                + " longer than they did. Give \"spread: " + length + "\" to spread them at random over each step"
                + together);
    }

    private double shortestService(List<StationSpec> stations) {
        return DoubleStream.concat(
                        stations.stream()
                                .flatMap(station -> station.treatments().stream())
                                .mapToDouble(treatment -> treatment.service().mean()),
                        DoubleStream.of(
                                replay.log().entries().hasServices()
                                        ? replay.services().mean()
                                        : 0))
                .filter(mean -> mean > 0)
                .min()
                .orElse(0);
    }
}

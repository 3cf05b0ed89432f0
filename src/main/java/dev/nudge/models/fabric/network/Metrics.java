package dev.nudge.models.fabric.network;

import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.models.fabric.topology.FatTree;
import java.util.List;

/**
 * What a fabric measures.
 *
 * @param completion each flow's time from its start to its last acknowledgement
 * @param slowdown that time as a percentage of the {@linkplain FabricSettings#idealTime ideal}
 * @param queueing at each switch, the time needed to send what a data packet finds ahead of it
 * @param queued by tier, the bytes that wait in all its switches
 */
public record Metrics(
        Metric completion,
        Metric slowdown,
        Metric queueing,
        Metric trims,
        Metric drops,
        Metric retransmissions,
        List<Metric> queued) {
    /** The finest step of the time series: two microseconds. */
    private static final long PERIOD = 2_000_000;

    static Metrics declare(Model model, FatTree tree) {
        return new Metrics(
                model.histogram("completion").inTicks(),
                model.histogram("slowdownPercent"),
                model.histogram("queueing", 2).inTicks(),
                model.counter("trims").sampledEvery(PERIOD),
                model.counter("drops").sampledEvery(PERIOD),
                model.counter("retransmissions").sampledEvery(PERIOD),
                FatTree.TIER_NAMES.subList(0, tree.tiers().size()).stream()
                        .map(tier -> model.level(tier + ".queuedBytes").sampledEvery(PERIOD))
                        .toList());
    }
}

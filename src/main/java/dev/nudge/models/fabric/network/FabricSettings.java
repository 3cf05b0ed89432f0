package dev.nudge.models.fabric.network;

import dev.nudge.fabric.Balancer;
import dev.nudge.fabric.CongestionControl;
import dev.nudge.fabric.Flow;
import dev.nudge.models.fabric.control.Credits;
import dev.nudge.models.fabric.topology.FatTree;
import dev.nudge.models.fabric.topology.Tier;
import java.util.function.Function;

/**
 * Everything about a fabric but its traffic. Times are in picoseconds.
 *
 * @param gbps the speed of the hosts' interfaces
 * @param slowed how many links run at a quarter speed, as {@link FatTree#isSlowed} counts them
 * @param queue the packets that a port holds, or 0 for the default
 * @param markFrom the packets in a queue above which marking starts, or -1 for the default
 * @param markAll the packets in a queue above which all are marked
 * @param window the packets that a flow may send at first, or 0 for the default
 * @param credits whether receivers grant credit, in which case {@code control} makes {@link Credits}
 */
public record FabricSettings(
        FatTree tree,
        double gbps,
        int slowed,
        int mtu,
        int queue,
        int markFrom,
        int markAll,
        int window,
        boolean trimming,
        int paths,
        boolean credits,
        Function<Flow, CongestionControl> control,
        Function<Flow, Balancer> balancer) {
    /** The latest time at which a flow may start: about 28 hours. */
    public static final long LATEST_START = 100_000_000_000_000_000L;

    public static final int MOST_PATHS = Header.ENTROPIES;

    /** A queue that drops has to be deeper than one that trims, since each loss costs a timeout. */
    private static final int BDPS_WITHOUT_TRIMMING = 5;

    private static final long TIMEOUT_MARGIN = 15_000_000;
    private static final int QUEUES_IN_TIMEOUT = 6;

    /** See {@link Flow#baseRtt}. */
    long baseRtt() {
        int links = 2 * tree.tiers().size();
        return 2 * tree.latencyVia(tree.top()) + Math.round(links * (mtu + Header.BYTES) * Tier.byteTime(gbps));
    }

    /** In bytes per picosecond. */
    double rate() {
        return 1 / Tier.byteTime(gbps);
    }

    long initialWindow() {
        return window > 0 ? (long) window * mtu : (long) (1.5 * rate() * baseRtt());
    }

    /** How long a packet may go unanswered: enough to wait in a full queue at every hop. */
    long timeout() {
        long deepest = tree.tiers().stream()
                .mapToLong(tier -> Math.max(capacity(tier.queueDown()), tier.up() == 0 ? 0 : capacity(tier.queueUp())))
                .max()
                .orElseThrow();
        return Math.max(2 * baseRtt(), TIMEOUT_MARGIN + Math.round(QUEUES_IN_TIMEOUT * deepest / rate()));
    }

    /** The buffer of a port for which the topology states a size, or 0, and whose link is some times slower than usual. */
    Port.Buffer buffer(long stated, int slowing, boolean lastHop) {
        long capacity = capacity(stated);
        if (lastHop && credits) {
            // The receiver's own link is shared out by its credit, so a mark there would tell nobody anything.
            return new Port.Buffer(Long.MAX_VALUE, Long.MAX_VALUE, capacity, true);
        }
        long packets = Math.ceilDiv(4 * bdp(), 5) * mtu <= capacity ? bdp() : capacity / mtu;
        long from = markFrom >= 0 ? markFrom : Math.ceilDiv(packets, 5);
        long all = markFrom >= 0 ? markAll : Math.ceilDiv(4 * packets, 5);
        return new Port.Buffer(from * mtu / slowing, all * mtu / slowing, capacity / slowing, lastHop);
    }

    /** How many packets carry a flow. An empty flow has one. */
    long packets(long bytes) {
        return Math.max(1, Math.ceilDiv(bytes, mtu - Header.BYTES));
    }

    /** The least time that a flow could take on an idle fabric with no slow links, until its last acknowledgement. */
    public long idealTime(int source, int target, long bytes) {
        int meeting = tree.meetingTier(source, target);
        double slowest = Tier.byteTime(gbps);
        double allHops = 0;
        for (int tier = 0; tier <= meeting; tier++) {
            allHops += 2 * Tier.byteTime(tree.tier(tier).gbps());
        }
        slowest = Math.max(slowest, Tier.byteTime(tree.tier(0).gbps()));
        long full = packets(bytes) - 1;
        long last = bytes - full * (mtu - Header.BYTES) + Header.BYTES;
        // A short last packet crosses each link sooner, and may overtake the one before it.
        double lastArrives = full * mtu * slowest + last * allHops;
        double previousArrives = full == 0 ? 0 : (full - 1) * mtu * slowest + mtu * allHops;
        return 2 * tree.latencyVia(meeting)
                + Math.round(Math.max(lastArrives, previousArrives) + Header.BYTES * allHops);
    }

    private long capacity(long stated) {
        if (queue > 0) {
            return (long) queue * mtu;
        }
        return stated > 0 ? stated : bdp() * mtu * (trimming ? 1 : BDPS_WITHOUT_TRIMMING);
    }

    /** The bandwidth-delay product, in packets. */
    private long bdp() {
        return (long) Math.ceil(rate() * baseRtt() / mtu);
    }
}

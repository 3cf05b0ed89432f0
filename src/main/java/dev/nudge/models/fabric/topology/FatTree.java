package dev.nudge.models.fabric.topology;

import dev.nudge.InputException;
import java.util.ArrayList;
import java.util.List;

/**
 * A fat tree of one to three tiers. Hosts hang from top-of-rack switches (tier 0). A pod is a set of racks, each joined to
 * all the pod's aggregation switches (tier 1). Core switches (tier 2) join the same aggregation switch of every pod. With
 * two tiers there is one pod, and with one there is one switch. A switch's ports are numbered with those that lead down first.
 */
public record FatTree(int hosts, List<Tier> tiers) {
    public static final int MOST_HOSTS = 1 << 20;

    /** The tier of a {@link Device} that is a host. */
    public static final int HOST = -1;

    public static final List<String> TIER_NAMES = List.of("tor", "agg", "core");

    private static final double RATIO_TOLERANCE = 0.003;

    /** A host or a switch, by its number within its tier. */
    public record Device(int tier, int index) {
        public String kind() {
            return tier == HOST ? "host" : TIER_NAMES.get(tier);
        }

        @Override
        public String toString() {
            return kind() + " " + index;
        }
    }

    /** One end of a link. */
    public record Socket(Device device, int port) {}

    /** The smallest tree of equal switches for some hosts, with the racks' uplinks divided by {@code oversubscription}. */
    public static FatTree holding(
            int hosts, int tiers, double oversubscription, double gbps, long linkLatency, long switchLatency) {
        if (tiers == 1) {
            if (oversubscription != 1) {
                throw new InputException("one tier is a single switch, which has no uplinks to oversubscribe");
            }
            return new FatTree(hosts, List.of(new Tier(gbps, hosts, 0, 1, linkLatency, switchLatency, 0, 0)));
        }
        int leastUp = leastUplinks(oversubscription);
        int leastDown = (int) Math.round(leastUp * oversubscription);
        int half = leastDown;
        while (2 * Math.powExact((long) half, tiers) < hosts) {
            half += leastDown;
        }
        long all = 2 * Math.powExact((long) half, tiers);
        if (all > MOST_HOSTS) {
            throw new InputException("the smallest such fat tree for " + hosts + " hosts has " + all
                    + ", and the limit is " + MOST_HOSTS);
        }
        List<Tier> levels = new ArrayList<>();
        for (int tier = 0; tier < tiers; tier++) {
            boolean top = tier == tiers - 1;
            int up = top ? 0 : tier == 0 ? half / leastDown * leastUp : half;
            levels.add(new Tier(gbps, top ? 2 * half : half, up, 1, linkLatency, switchLatency, 0, 0));
        }
        return new FatTree((int) all, List.copyOf(levels));
    }

    /** The fewest uplinks with which a whole number of hosts gives a ratio. 1.33 is taken as 4 to 3. */
    private static int leastUplinks(double ratio) {
        int up = 1;
        while (Math.abs((double) Math.round(up * ratio) / (up * ratio) - 1) > RATIO_TOLERANCE) {
            up++;
        }
        return up;
    }

    public Tier tier(int tier) {
        return tiers.get(tier);
    }

    public int top() {
        return tiers.size() - 1;
    }

    /** The hosts below one device of a tier. */
    public int span(int tier) {
        return tier == HOST
                ? 1
                : span(tier - 1) * (tier(tier).down() / tier(tier).bundle());
    }

    /** How many devices of a tier are above the same hosts. */
    public int width(int tier) {
        return tier <= 0
                ? 1
                : width(tier - 1) * (tier(tier - 1).up() / tier(tier).bundle());
    }

    public int count(int tier) {
        return hosts / span(tier) * width(tier);
    }

    public int firstHost(Device device) {
        return device.index / width(device.tier) * span(device.tier);
    }

    public int ports(int tier) {
        return downPorts(tier) + (tier == HOST ? 1 : tier(tier).up());
    }

    public int downPorts(int tier) {
        return tier == HOST ? 0 : tier(tier).down();
    }

    /** The other end of a link. */
    public Socket peer(Socket socket) {
        int tier = socket.device.tier;
        int group = socket.device.index / width(tier);
        int place = socket.device.index % width(tier);
        if (socket.port < downPorts(tier)) {
            int bundle = tier(tier).bundle();
            int below = width(tier - 1);
            int childGroup = group * (downPorts(tier) / bundle) + socket.port / bundle;
            return new Socket(
                    new Device(tier - 1, childGroup * below + place % below),
                    downPorts(tier - 1) + place / below * bundle + socket.port % bundle);
        }
        int bundle = tier(tier + 1).bundle();
        int children = downPorts(tier + 1) / bundle;
        int uplink = socket.port - downPorts(tier);
        return new Socket(
                new Device(tier + 1, group / children * width(tier + 1) + uplink / bundle * width(tier) + place),
                group % children * bundle + uplink % bundle);
    }

    /** The lowest tier at which two hosts are joined. */
    public int meetingTier(int host, int other) {
        int tier = 0;
        while (host / span(tier) != other / span(tier)) {
            tier++;
        }
        return tier;
    }

    /** The latency of the links and switches from one host to another by way of a tier. */
    public long latencyVia(int tier) {
        long latency = -tier(tier).switchLatency();
        for (int level = 0; level <= tier; level++) {
            latency += 2 * (tier(level).linkLatency() + tier(level).switchLatency());
        }
        return latency;
    }

    /** The speed of all the hosts' links over that of all the top tier's. */
    public double oversubscription() {
        return hosts
                * tier(0).gbps()
                / ((double) count(top()) * tier(top()).down() * tier(top()).gbps());
    }

    /** The greatest number that {@link #isSlowed} can tell from the next. */
    public int mostSlowed() {
        return top() == 0 ? 0 : top() == 1 ? count(1) : (count(1) - 1) * width(1) + width(2) / width(1);
    }

    /**
     * Whether a link, in the direction that leaves a socket, is one that htsim slows when told that some have failed. Of
     * two tiers those are all the links of the first spines. Of three, they lead from the core to the first aggregation
     * switches.
     */
    public boolean isSlowed(Socket from, int failed) {
        Device near = from.device;
        Device far = peer(from).device;
        if (top() == 1) {
            return (near.tier == 1 && near.index < failed) || (far.tier == 1 && far.index < failed);
        }
        return near.tier == 2 && far.index * width(1) + near.index / width(1) < failed;
    }
}

package dev.nudge.models.fabric.topology;

import dev.nudge.InputException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a fat tree from one of htsim's {@code .topo} files, and checks that its numbers add up. */
public final class TopologyFile {
    private static final int MOST_BYTES = 1 << 20;
    private static final int MOST_RADIX = 4096;
    private static final int MOST_LINKS = 1 << 22;
    private static final long MOST_QUEUED = 1L << 36;

    private enum Key {
        NODES("Nodes"),
        TIERS("Tiers"),
        PODSIZE("Podsize"),
        TIER("Tier"),
        SPEED("Downlink_speed_Gbps"),
        DOWN("Radix_Down"),
        UP("Radix_Up"),
        OVERSUBSCRIBED("Oversubscribed"),
        BUNDLE("Bundle"),
        LINK_LATENCY("Downlink_Latency_ns"),
        SWITCH_LATENCY("Switch_Latency_ns"),
        QUEUE_DOWN("Queue_Down"),
        QUEUE_UP("Queue_Up");

        private final String spelling;

        Key(String spelling) {
            this.spelling = spelling;
        }

        @Override
        public String toString() {
            return spelling;
        }
    }

    private record Entry(Line line, double value) {}

    /** The file's header, or the settings of one tier. */
    private final class Section {
        private final Map<Key, Entry> entries = new EnumMap<>(Key.class);

        Entry entry(Key key) {
            Entry entry = entries.get(key);
            if (entry != null) {
                return entry;
            }
            Entry start = entries.get(Key.TIER);
            throw start == null
                    ? new InputException(file + ":1: " + key + " is missing")
                    : start.line.error("tier " + (int) start.value + " has no " + key);
        }

        int whole(Key key) {
            return (int) entry(key).value;
        }

        double optional(Key key, double fallback) {
            return entries.containsKey(key) ? entry(key).value : fallback;
        }

        void require(boolean holds, Key key, String cause) {
            if (!holds) {
                throw entry(key).line.error(key + " is " + Line.plain(entry(key).value) + ", but " + cause);
            }
        }
    }

    private final Path file;
    private final int mtu;
    private final Section header = new Section();
    private final Map<Integer, Section> sections = new TreeMap<>();
    private Section current = header;

    private TopologyFile(Path file, int mtu) {
        this.file = file;
        this.mtu = mtu;
    }

    /** Each queue must hold a packet of {@code mtu} bytes. */
    public static FatTree read(Path file, int mtu) {
        TopologyFile reader = new TopologyFile(file, mtu);
        Line.forEach(file, MOST_BYTES, reader::accept);
        return reader.tree();
    }

    private void accept(Line line) {
        String word = line.word("a setting");
        Key key = Stream.of(Key.values())
                .filter(known -> known.spelling.equalsIgnoreCase(word))
                .findFirst()
                .orElseThrow(() -> line.unknown(
                        word, Stream.of(Key.values()).map(Key::toString).toList()));
        double value = value(key, line);
        line.requireEnd();
        if (key == Key.TIER) {
            current = sections.computeIfAbsent((int) value, _ -> new Section());
        }
        boolean ofHeader = key == Key.NODES || key == Key.TIERS || key == Key.PODSIZE;
        if (!ofHeader && sections.isEmpty()) {
            throw line.error(key + " must follow a line such as \"Tier 0\"");
        }
        Entry earlier = (ofHeader ? header : current).entries.put(key, new Entry(line, value));
        if (earlier != null) {
            throw line.error(key + " is already given on line " + earlier.line.number());
        }
    }

    private double value(Key key, Line line) {
        String name = key.spelling;
        return switch (key) {
            case NODES, PODSIZE -> line.whole(name, 1, FatTree.MOST_HOSTS);
            case TIERS -> line.whole(name, 1, 3);
            case TIER -> line.whole(name, 0, 2);
            case SPEED -> line.decimal(name, Tier.LEAST_GBPS, Tier.MOST_GBPS);
            case DOWN, BUNDLE -> line.whole(name, 1, MOST_RADIX);
            case UP -> line.whole(name, 0, MOST_RADIX);
            case OVERSUBSCRIBED -> line.decimal(name, 1, MOST_RADIX);
            case LINK_LATENCY -> line.decimal(name, 1, Tier.MOST_LATENCY_NS);
            case SWITCH_LATENCY -> line.decimal(name, 0, Tier.MOST_LATENCY_NS);
            case QUEUE_DOWN, QUEUE_UP -> line.whole(name + ", in bytes,", mtu, MOST_QUEUED);
        };
    }

    private FatTree tree() {
        int hosts = header.whole(Key.NODES);
        int count = header.whole(Key.TIERS);
        int podSize = header.whole(Key.PODSIZE);
        sections.forEach((tier, section) -> section.require(tier < count, Key.TIER, "Tiers is " + count));
        List<Tier> tiers = IntStream.range(0, count)
                .mapToObj(tier -> tier(section(tier), tier == count - 1))
                .toList();
        header.require(hosts % podSize == 0, Key.PODSIZE, "that does not divide the " + hosts + " nodes");
        header.require(
                count == 3 || podSize == hosts,
                Key.PODSIZE,
                (count == 1 ? "one tier makes" : "two tiers make") + " one pod of all " + hosts + " nodes");
        int rackSize = tiers.getFirst().down();
        section(0).require(tiers.getFirst().bundle() == 1, Key.BUNDLE, "a host has one link");
        section(0).require(podSize % rackSize == 0, Key.DOWN, "that does not divide a pod of " + podSize);
        if (count == 1) {
            section(0).require(rackSize == hosts, Key.DOWN, "the one switch must hold all " + hosts + " nodes");
        } else {
            checkJoin(tiers, 1, podSize / rackSize, " racks of a pod");
        }
        if (count == 3) {
            checkJoin(tiers, 2, hosts / podSize, " pods");
        }
        long links = hosts;
        for (int tier = 0; tier < count - 1; tier++) {
            links = links / tiers.get(tier).down() * tiers.get(tier).up();
            section(tier).require(links <= MOST_LINKS, Key.UP, "a tier may have at most " + MOST_LINKS + " uplinks");
        }
        return new FatTree(hosts, tiers);
    }

    /** Checks the links between a tier and the one below, where each switch must reach some children. */
    private void checkJoin(List<Tier> tiers, int tier, int children, String ofWhat) {
        Tier upper = tiers.get(tier);
        Tier lower = tiers.get(tier - 1);
        Section below = section(tier - 1);
        String bundles = "bundles of " + upper.bundle();
        below.require(lower.up() % upper.bundle() == 0, Key.UP, "the links to tier " + tier + " come in " + bundles);
        double ratio = lower.down() * lower.gbps() / (lower.up() * upper.gbps());
        double stated = below.optional(Key.OVERSUBSCRIBED, 1);
        below.require(
                Math.abs(ratio / stated - 1) < 0.01,
                Key.UP,
                "with Radix_Down " + lower.down() + " and these speeds that oversubscribes tier " + (tier - 1) + " by "
                        + Line.plain(Math.round(ratio * 100) / 100.0) + ", and Oversubscribed is "
                        + Line.plain(stated));
        long needed = (long) children * upper.bundle();
        section(tier)
                .require(
                        upper.down() == needed, Key.DOWN, bundles + " to the " + children + ofWhat + " need " + needed);
    }

    private Section section(int tier) {
        header.require(sections.containsKey(tier), Key.TIERS, "there is no \"Tier " + tier + "\"");
        return Objects.requireNonNull(sections.get(tier));
    }

    private static Tier tier(Section section, boolean top) {
        int up = top ? (int) section.optional(Key.UP, 0) : section.whole(Key.UP);
        section.require(top == (up == 0), Key.UP, top ? "the top tier has no uplinks" : "there is a tier above");
        return new Tier(
                section.entry(Key.SPEED).value,
                section.whole(Key.DOWN),
                up,
                (int) section.optional(Key.BUNDLE, 1),
                Math.round(section.entry(Key.LINK_LATENCY).value * Tier.PICOS_PER_NANO),
                Math.round(section.optional(Key.SWITCH_LATENCY, 0) * Tier.PICOS_PER_NANO),
                (long) section.optional(Key.QUEUE_DOWN, 0),
                (long) section.optional(Key.QUEUE_UP, 0));
    }
}

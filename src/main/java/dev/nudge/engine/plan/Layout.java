package dev.nudge.engine.plan;

import dev.nudge.Link;
import dev.nudge.Protocol;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;
import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.NetworkSpec;
import dev.nudge.engine.spec.Time;
import dev.nudge.engine.spec.Wiring;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which partition each PE is in, which worker runs each partition, and the channels between them. Immutable. */
public final class Layout {
    /** Up to this many partitions, comparing an id with their boundaries beats looking it up. */
    private static final Threshold FEW = new Threshold("partitions found by their boundaries", 8, 0);

    /** Among up to this many workers, a network has a channel for each pair, whose bounds give the most slack. */
    private static final Threshold MOST_IN_PAIRS = new Threshold("workers joined in pairs by a network", 4, 1);

    private record Bundle(int writer, int reader, Link.Sync sync, int port) {}

    private final int workers;
    private final int[] partitionOf;
    private final int[] workerOf;

    /** The PEs in order of partition, and where each partition starts among them. */
    private final int[] members;

    private final int[] firstMember;

    /** Whether the partitions are few, and each a range of ids in order. */
    private final boolean inRanges;

    private final List<Channel> channels = new ArrayList<>();

    /** By worker: the channels that start or end there, and its first partition. */
    private final List<List<Channel>> channelsAt = new ArrayList<>();

    private final int[] firstPartition;
    private final BitSet withInputs = new BitSet();
    private long lookahead = Time.NEVER;
    private int trees;

    Layout(Wiring wiring, int workers, int[] partitionOf, int[] workerOf, Settings settings) {
        this.workers = workers;
        this.partitionOf = partitionOf;
        this.workerOf = workerOf;
        firstMember = new int[workerOf.length + 1];
        for (int partition : partitionOf) {
            firstMember[partition + 1]++;
        }
        for (int partition = 0; partition < workerOf.length; partition++) {
            firstMember[partition + 1] += firstMember[partition];
        }
        members = new int[partitionOf.length];
        int[] next = firstMember.clone();
        for (int pe = 0; pe < partitionOf.length; pe++) {
            members[next[partitionOf[pe]]++] = pe;
        }
        inRanges = partitions() <= FEW.in(settings)
                && IntStream.range(0, members.length).allMatch(pe -> members[pe] == pe);
        firstPartition = new int[workers + 1];
        for (int worker : workerOf) {
            firstPartition[worker + 1]++;
        }
        for (int worker = 0; worker < workers; worker++) {
            firstPartition[worker + 1] += firstPartition[worker];
            channelsAt.add(new ArrayList<>());
        }
        if (partitions() > 1) {
            bundle(wiring.links());
            wiring.networks().forEach(network -> span(network, settings));
        }
    }

    /** The same places, with channels for the latencies now in force. A layout that is deployed again needs this. */
    public Layout renewed(Wiring wiring, Settings settings) {
        return new Layout(wiring, workers, partitionOf, workerOf, settings);
    }

    public int workers() {
        return workers;
    }

    public int partitions() {
        return workerOf.length;
    }

    public int partitionOf(int pe) {
        if (!inRanges) {
            return partitionOf[pe];
        }
        // The table of a large model is not in the cache, and the few boundaries are.
        int partition = 0;
        for (int boundary = 1; boundary < workerOf.length; boundary++) {
            partition += (firstMember[boundary] - 1 - pe) >>> 31;
        }
        return partition;
    }

    /** How many of a partition's PEs follow on from its first without a gap in the ids. */
    public int consecutiveIn(int partition) {
        int count = 0;
        while (count < sizeOf(partition) && member(partition, count) == member(partition, 0) + count) {
            count++;
        }
        return count;
    }

    public int workerOf(int partition) {
        return workerOf[partition];
    }

    /** The partitions of a worker, which are consecutive. */
    public IntStream partitionsOf(int worker) {
        return IntStream.range(firstPartition[worker], firstPartition[worker + 1]);
    }

    public int sizeOf(int partition) {
        return firstMember[partition + 1] - firstMember[partition];
    }

    /** A partition's PEs by rising id, for {@code nth} from 0 up to its size. */
    public int member(int partition, int nth) {
        return members[firstMember[partition] + nth];
    }

    /** The channels, in the order of their ids. */
    public List<Channel> channels() {
        return Collections.unmodifiableList(channels);
    }

    /** The channels that start or end at a worker, in the order of their ids. */
    public List<Channel> channelsAt(int worker) {
        return Collections.unmodifiableList(channelsAt.get(worker));
    }

    public boolean hasInputs(int partition) {
        return withInputs.get(partition);
    }

    public int partitionsWithoutInputs() {
        return partitions() - withInputs.cardinality();
    }

    /** The least latency that is cut, or {@link Time#NEVER} if none is. */
    public long lookahead() {
        return lookahead;
    }

    /** Whether every PE is placed as in another layout of the same phase. */
    public boolean placesAs(Layout other) {
        return workers == other.workers
                && Arrays.equals(workerOf, other.workerOf)
                && Arrays.equals(partitionOf, other.partitionOf);
    }

    private void bundle(List<LinkSpec<?>> links) {
        Map<Bundle, List<LinkSpec<?>>> bundles = new LinkedHashMap<>();
        for (LinkSpec<?> link : links) {
            int writer = partitionOf[link.sender()];
            int reader = partitionOf[link.receiver()];
            if (writer != reader) {
                int port = sizeOf(writer) == 1 && sizeOf(reader) == 1 ? link.port() : 0;
                bundles.computeIfAbsent(new Bundle(writer, reader, link.sync(), port), _ -> new ArrayList<>())
                        .add(link);
            }
        }
        bundles.forEach((bundle, covered) -> {
            LinkSpec<?> tightest = Collections.min(covered, Comparator.comparingLong(LinkSpec::currentLatency));
            add(new Channel(
                    channels.size(),
                    workerOf[bundle.writer()],
                    workerOf[bundle.reader()],
                    List.of(bundle.writer()),
                    List.of(bundle.reader()),
                    List.copyOf(covered),
                    bundle.sync(),
                    tightest.currentLatency(),
                    tightest,
                    null));
        });
    }

    private void span(NetworkSpec<?> network, Settings settings) {
        BitSet spanned = new BitSet();
        for (int pe = network.first(); network.joins(pe); pe++) {
            spanned.set(partitionOf[pe]);
        }
        Map<Integer, List<Integer>> byWorker = new TreeMap<>();
        spanned.stream()
                .forEach(partition -> byWorker.computeIfAbsent(workerOf[partition], _ -> new ArrayList<>())
                        .add(partition));
        if (byWorker.size() > MOST_IN_PAIRS.in(settings) && !needsPairs(settings)) {
            int index = 0;
            for (List<Integer> own : byWorker.values()) {
                add(network, own, own, new Channel.Leaf(trees, index++, byWorker.size()));
            }
            trees++;
            return;
        }
        byWorker.forEach((from, writers) -> byWorker.forEach((to, readers) -> {
            if (!from.equals(to) || writers.size() > 1) {
                add(network, writers, readers, null);
            }
        }));
    }

    /** The textbook protocols, distance bounds and the marker barrier are defined by what passes between two parties. */
    private static boolean needsPairs(Settings settings) {
        return settings.barrier() == Protocol.Barrier.MARKERS
                || switch (settings.protocol()) {
                    case POKE, QUANTUM, DATA_DRIVEN -> false;
                    case AUTO, WINDOW -> settings.bounds() != Protocol.Bounds.GLOBAL;
                    default -> true;
                };
    }

    private void add(
            NetworkSpec<?> network, List<Integer> writers, List<Integer> readers, Channel.@Nullable Leaf leaf) {
        add(new Channel(
                channels.size(),
                workerOf[writers.getFirst()],
                workerOf[readers.getFirst()],
                writers,
                readers,
                List.of(),
                Link.Sync.DEFAULT,
                network.latency(),
                network,
                leaf));
    }

    private void add(Channel channel) {
        channels.add(channel);
        channelsAt.get(channel.from()).add(channel);
        if (channel.to() != channel.from()) {
            channelsAt.get(channel.to()).add(channel);
        }
        channel.readers().forEach(withInputs::set);
        lookahead = Math.min(lookahead, channel.lookahead());
    }
}

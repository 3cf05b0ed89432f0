package dev.nudge.engine.plan;

import dev.nudge.Link;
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

/** Which partition each PE is in, which worker runs each partition, and the channels between them. Immutable. */
public final class Layout {
    /** Up to this many partitions, comparing an id with their boundaries beats looking it up. */
    private static final Threshold FEW = new Threshold("partitions found by their boundaries", 8, 0);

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
        if (partitions() > 1) {
            bundle(wiring.links());
            wiring.networks().forEach(this::span);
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
        return IntStream.range(0, partitions()).filter(partition -> workerOf[partition] == worker);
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

    /** The least latency that is cut, or {@link Time#NEVER} if none is. */
    public long lookahead() {
        return channels.stream().mapToLong(Channel::lookahead).min().orElse(Time.NEVER);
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
            channels.add(new Channel(
                    channels.size(),
                    workerOf[bundle.writer()],
                    workerOf[bundle.reader()],
                    List.of(bundle.writer()),
                    List.of(bundle.reader()),
                    List.copyOf(covered),
                    bundle.sync(),
                    tightest.currentLatency(),
                    tightest));
        });
    }

    private void span(NetworkSpec<?> network) {
        BitSet spanned = new BitSet();
        for (int pe = network.first(); network.joins(pe); pe++) {
            spanned.set(partitionOf[pe]);
        }
        Map<Integer, List<Integer>> byWorker = new TreeMap<>();
        spanned.stream()
                .forEach(partition -> byWorker.computeIfAbsent(workerOf[partition], _ -> new ArrayList<>())
                        .add(partition));
        byWorker.forEach((from, writers) -> byWorker.forEach((to, readers) -> {
            if (!from.equals(to) || writers.size() > 1) {
                channels.add(new Channel(
                        channels.size(),
                        from,
                        to,
                        writers,
                        readers,
                        List.of(),
                        Link.Sync.DEFAULT,
                        network.latency(),
                        network));
            }
        }));
    }
}

package dev.nudge.engine.exchange;

import dev.nudge.Protocol;
import dev.nudge.engine.exchange.ring.RingEndpoints;
import dev.nudge.engine.exchange.ring.Rings;
import dev.nudge.engine.exchange.shared.BoundTree;
import dev.nudge.engine.exchange.shared.Doorbells;
import dev.nudge.engine.exchange.shared.Memory;
import dev.nudge.engine.exchange.shared.Slots;
import dev.nudge.engine.plan.Channel;
import dev.nudge.engine.plan.Layout;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Everything that the workers of one layout share. */
public final class Exchange {
    /** Rings start small enough that one between every two workers would hold about this many records in all. */
    private static final Threshold FIRST_RECORDS = new Threshold("records in all rings at first", 1 << 14, 1);

    private static final Threshold SMALLEST_RING = new Threshold("records in a new ring", 16, 1);
    private static final Threshold SPARE_RECORDS = new Threshold("records that rings may grow by", 1 << 22, 0);
    private static final Threshold FAN_IN = new Threshold("children of a node of bounds", BoundTree.WIDEST, 2);
    private static final Threshold FEWEST_TO_PREFETCH = new Threshold("writers whose lines are prefetched", 6, 1);

    private final int workers;
    private final int fewestToPrefetch;
    private final Doorbells doorbells;
    private final FlushCall flushCall;
    private final Slots pokes;
    private final Slots requests;
    private final List<BoundTree> trees = new ArrayList<>();
    private final ChannelReports channelReports;
    private final Protocol.Barrier barrier;
    private final TallySlots tallies;
    private final Rings rings;

    public Exchange(Layout layout, Settings settings, Memory memory, Consumer<@Nullable Thread> unpark) {
        this.workers = layout.workers();
        this.fewestToPrefetch = FEWEST_TO_PREFETCH.intIn(settings);
        this.barrier = settings.barrier();
        List<Channel> channels = layout.channels();
        IntUnaryOperator lane =
                id -> channels.get(id).from() * workers + channels.get(id).to();

        doorbells = new Doorbells(memory, workers, unpark);
        flushCall = new FlushCall(memory, doorbells, workers);
        pokes = new Slots(memory, channels.size(), lane);
        requests = new Slots(memory, channels.size(), lane);
        channelReports = new ChannelReports(
                memory, channels.stream().mapToInt(Channel::from).toArray(), workers);
        tallies = FlushBarrier.slotsFor(barrier, memory, workers);

        int most = settings.disturbance().ringCapacity();
        int first = Math.max(SMALLEST_RING.intIn(settings), FIRST_RECORDS.intIn(settings) / (workers * workers));
        rings = new Rings(
                memory, workers, Math.min(most, Integer.highestOneBit(first)), most, SPARE_RECORDS.in(settings));
        BitSet lanes = new BitSet();
        for (Channel channel : channels) {
            Channel.Leaf leaf = channel.leaf();
            if (leaf == null && !lanes.get(lane.applyAsInt(channel.id()))) {
                lanes.set(lane.applyAsInt(channel.id()));
                rings.declare(channel.from(), channel.to());
            } else if (leaf != null && leaf.tree() == trees.size()) {
                trees.add(new BoundTree(memory, leaf.leaves(), FAN_IN.intIn(settings)));
            }
        }
    }

    /** A worker that reads from this many others gains by fetching their lines all at once. */
    public int fewestToPrefetch() {
        return fewestToPrefetch;
    }

    public Doorbells doorbells() {
        return doorbells;
    }

    public FlushCall flushCall() {
        return flushCall;
    }

    /** By channel: the writer's bound, whether poked or granted as an appointment. */
    public Slots pokes() {
        return pokes;
    }

    /** By channel: the bound that the reader has asked for. */
    public Slots requests() {
        return requests;
    }

    public BoundTree treeOf(Channel.Leaf leaf) {
        return trees.get(leaf.tree());
    }

    public ChannelReports channelReports() {
        return channelReports;
    }

    /** Call once per worker. */
    public RingEndpoints endpoints(int worker) {
        return new RingEndpoints(worker, rings, doorbells, fewestToPrefetch);
    }

    /** Call once per worker. */
    public FlushBarrier barrier(int worker, RingEndpoints endpoints) {
        return FlushBarrier.of(barrier, worker, workers, tallies, doorbells, endpoints);
    }
}

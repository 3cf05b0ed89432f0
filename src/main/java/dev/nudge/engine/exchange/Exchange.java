package dev.nudge.engine.exchange;

import dev.nudge.Protocol;
import dev.nudge.engine.plan.Channel;
import dev.nudge.engine.plan.Layout;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Everything that the workers of one layout share. */
public final class Exchange {
    /** Rings are made smaller once all of them together would hold more records than this. */
    private static final Threshold MOST_RECORDS = new Threshold("records in all rings", 1 << 20, 1);

    private static final int SMALLEST_SHRUNK_RING = 16;

    private final int workers;
    private final Doorbells doorbells;
    private final FlushCall flushCall;
    private final Slots pokes;
    private final Slots requests;
    private final ChannelReports channelReports;
    private final Protocol.Barrier barrier;
    private final TallySlots tallies;
    private final List<Ring> rings;

    public Exchange(Layout layout, Settings settings, Memory memory, Consumer<@Nullable Thread> unpark) {
        this.workers = layout.workers();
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

        List<Integer> lanes = channels.stream()
                .map(channel -> lane.applyAsInt(channel.id()))
                .distinct()
                .toList();
        int affordable = Math.max(
                SMALLEST_SHRUNK_RING, Integer.highestOneBit(MOST_RECORDS.intIn(settings) / (lanes.size() + 1)));
        int capacity = Math.min(settings.disturbance().ringCapacity(), affordable);
        rings = lanes.stream()
                .map(pair -> new Ring(memory, pair / workers, pair % workers, capacity))
                .toList();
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

    public ChannelReports channelReports() {
        return channelReports;
    }

    /** Call once per worker. */
    public RingEndpoints endpoints(int worker) {
        return new RingEndpoints(worker, workers, rings, doorbells);
    }

    /** Call once per worker. */
    public FlushBarrier barrier(int worker, RingEndpoints endpoints) {
        return FlushBarrier.of(barrier, worker, workers, tallies, doorbells, endpoints);
    }
}

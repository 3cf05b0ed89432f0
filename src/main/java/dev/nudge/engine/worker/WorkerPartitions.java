package dev.nudge.engine.worker;

import dev.nudge.engine.exchange.Exchange;
import dev.nudge.engine.exchange.ring.Recipient;
import dev.nudge.engine.exchange.ring.RingEndpoints;
import dev.nudge.engine.kernel.InputChannel;
import dev.nudge.engine.kernel.LayoutState;
import dev.nudge.engine.kernel.OutputChannel;
import dev.nudge.engine.kernel.Partition;
import dev.nudge.engine.kernel.PartitionHost;
import dev.nudge.engine.plan.Channel;
import dev.nudge.engine.plan.Layout;
import dev.nudge.engine.platform.Carrier;
import dev.nudge.engine.protocol.PokeCounts;
import dev.nudge.engine.protocol.ProtocolContext;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.metrics.WorkerTotals;
import dev.nudge.engine.run.result.Counter;
import dev.nudge.engine.run.result.Counts;
import dev.nudge.engine.run.result.PhaseReport;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.Time;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** One worker's partitions, joined to its rings: events leave and arrive through here. */
final class WorkerPartitions implements PartitionHost, Recipient {
    final Partition[] partitions;
    final ProtocolContext context;

    private final Run run;
    private final Layout layout;
    private final RingEndpoints endpoints;
    private final ProgressMeter meter;
    private final WorkerTotals totals;
    private final Int2ObjectHashMap<InputChannel> inputOf = new Int2ObjectHashMap<>();
    private Carrier carrier = new Carrier();
    private long received;

    WorkerPartitions(
            Run run,
            int worker,
            LayoutState shared,
            Exchange exchange,
            ProgressMeter meter,
            boolean oversubscribed,
            long time) {
        this.meter = meter;
        this.run = run;
        layout = shared.layout();
        endpoints = exchange.endpoints(worker);
        totals = run.totals(worker);
        partitions = layout.partitionsOf(worker)
                .mapToObj(id -> new Partition(id, shared, this, time))
                .toArray(Partition[]::new);
        List<InputChannel> inputs = new ArrayList<>();
        List<OutputChannel> outputs = new ArrayList<>();
        for (Channel channel : layout.channelsAt(worker)) {
            if (channel.to() == worker) {
                inputs.add(new InputChannel(channel, partitions(channel.readers())));
                inputOf.put(channel.id(), inputs.getLast());
            }
            if (channel.from() == worker) {
                outputs.add(new OutputChannel(channel, partitions(channel.writers()), run.until()));
            }
        }
        context = new ProtocolContext(
                layout,
                List.of(partitions),
                inputs,
                outputs,
                exchange,
                endpoints,
                Counts.all(),
                new PokeCounts(),
                oversubscribed);
    }

    /** Makes the calling thread the carrier of the processes. */
    Carrier becomeCarrier() {
        carrier = new Carrier();
        return carrier;
    }

    /** The messages received from other partitions, ever. */
    long received() {
        return received;
    }

    /** The events delivered to its PEs, ever. */
    long deliveries() {
        long sum = 0;
        for (Partition partition : partitions) {
            for (int nth = 0; nth < layout.sizeOf(partition.id()); nth++) {
                sum += run.deliveriesTo(layout.member(partition.id(), nth));
            }
        }
        return sum;
    }

    /** The least lookahead of the channels to other workers, or {@link Time#NEVER}. */
    long lookaheadToOthers() {
        return context.outputs().stream()
                .map(OutputChannel::channel)
                .filter(channel -> channel.to() != channel.from() || channel.leaf() != null)
                .mapToLong(Channel::lookahead)
                .min()
                .orElse(Time.NEVER);
    }

    boolean isAnyPaced() {
        for (Partition partition : partitions) {
            if (partition.isPaced()) {
                return true;
            }
        }
        return false;
    }

    Partition partition(int id) {
        return partitions[id - partitions[0].id()];
    }

    void settle(PhaseReport report) {
        context.partitions().forEach(partition -> partition.settle(report));
        context.pokeCounts().addTo(report);
        report.addRunWide(context.counts());
        for (InputChannel input : context.inputs()) {
            report.add(layout.member(input.channel().writers().getFirst(), 0), Counter.WAKE_UPS_SENT, input.wakeUps());
        }
    }

    @Override
    public void export(int partition, long time, long route, long origin, long payload, @Nullable Object object) {
        endpoints.outbox(layout.workerOf(partition)).add(time, route, origin, payload, object);
    }

    @Override
    public long slowestTime() {
        // A lone worker's flush costs next to nothing.
        return layout.workers() == 1 ? 0 : meter.slowestTime();
    }

    @Override
    public Carrier carrier() {
        return carrier;
    }

    @Override
    public WorkerTotals totals() {
        return totals;
    }

    @Override
    public void message(long time, long route, long origin, long payload, @Nullable Object object) {
        received++;
        Partition partition =
                partitions.length == 1 ? partitions[0] : partition(layout.partitionOf(Event.receiver(route)));
        partition.receive(time, route, origin, payload, object);
    }

    @Override
    public void nullMessage(int channel, long bound) {
        context.counts().increment(Counter.NULL_MESSAGES);
        Objects.requireNonNull(inputOf.get(channel)).raise(bound);
    }

    private List<Partition> partitions(List<Integer> ids) {
        return ids.stream().map(this::partition).toList();
    }
}

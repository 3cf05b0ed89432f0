package dev.nudge.worker;

import dev.nudge.blueprint.Time;
import dev.nudge.exchange.Exchange;
import dev.nudge.exchange.PostOffice;
import dev.nudge.exchange.Recipient;
import dev.nudge.kernel.Host;
import dev.nudge.kernel.Inlet;
import dev.nudge.kernel.Outlet;
import dev.nudge.kernel.Partition;
import dev.nudge.kernel.Roll;
import dev.nudge.plan.Channel;
import dev.nudge.plan.Layout;
import dev.nudge.platform.Carrier;
import dev.nudge.protocol.PokeCounts;
import dev.nudge.protocol.Site;
import dev.nudge.run.Counter;
import dev.nudge.run.Counts;
import dev.nudge.run.Event;
import dev.nudge.run.Ledger;
import dev.nudge.run.PhaseReport;
import dev.nudge.run.Run;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** One worker's partitions, joined to its rings: events leave and arrive through here. */
final class Desk implements Host, Recipient {
    final Partition[] partitions;
    final Site site;

    private final Layout layout;
    private final PostOffice post;
    private final Ledger ledger;
    private final Int2ObjectHashMap<Inlet> inletOf = new Int2ObjectHashMap<>();
    private Carrier carrier = new Carrier();
    private long received;

    Desk(Run run, int worker, Roll roll, Exchange exchange, long time) {
        layout = roll.layout();
        post = exchange.postOffice(worker);
        ledger = run.ledger(worker);
        partitions = layout.partitionsOf(worker)
                .mapToObj(id -> new Partition(id, roll, this, time))
                .toArray(Partition[]::new);
        List<Inlet> inlets = new ArrayList<>();
        List<Outlet> outlets = new ArrayList<>();
        for (Channel channel : layout.channels()) {
            if (channel.to() == worker) {
                inlets.add(new Inlet(channel, partitions(channel.readers())));
                inletOf.put(channel.id(), inlets.getLast());
            }
            if (channel.from() == worker) {
                outlets.add(new Outlet(channel, partitions(channel.writers()), run.until()));
            }
        }
        site = new Site(layout, List.of(partitions), inlets, outlets, exchange, post, Counts.all(), new PokeCounts());
    }

    /** Makes the calling thread the carrier of the processes. */
    Carrier sitDown() {
        carrier = new Carrier();
        return carrier;
    }

    /** The messages received from other partitions, ever. */
    long received() {
        return received;
    }

    /** The least lookahead of the channels to other workers, or {@link Time#NEVER}. */
    long lookaheadToOthers() {
        return site.outlets().stream()
                .map(Outlet::channel)
                .filter(channel -> channel.to() != channel.from())
                .mapToLong(Channel::lookahead)
                .min()
                .orElse(Time.NEVER);
    }

    Partition partition(int id) {
        return partitions[id - partitions[0].id()];
    }

    void settle(PhaseReport report) {
        site.partitions().forEach(partition -> partition.settle(report));
        site.pokeCounts().addTo(report);
        report.addRunWide(site.counts());
        for (Inlet inlet : site.inlets()) {
            report.add(layout.member(inlet.channel().writers().getFirst(), 0), Counter.WAKE_UPS_SENT, inlet.wakeUps());
        }
    }

    @Override
    public void export(int partition, long time, long route, long origin, long payload, @Nullable Object object) {
        post.outbox(layout.workerOf(partition)).add(time, route, origin, payload, object);
    }

    @Override
    public Carrier carrier() {
        return carrier;
    }

    @Override
    public Ledger ledger() {
        return ledger;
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
        site.counts().increment(Counter.NULL_MESSAGES);
        Objects.requireNonNull(inletOf.get(channel)).raise(bound);
    }

    private List<Partition> partitions(List<Integer> ids) {
        return ids.stream().map(this::partition).toList();
    }
}

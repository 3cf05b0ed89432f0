package dev.nudge.perf;

import static dev.nudge.engine.spec.Event.ROUTE;

import dev.nudge.Protocol;
import dev.nudge.engine.exchange.FlushBarrier;
import dev.nudge.engine.exchange.Tally;
import dev.nudge.engine.exchange.TallySlots;
import dev.nudge.engine.exchange.ring.Recipient;
import dev.nudge.engine.exchange.ring.RingEndpoints;
import dev.nudge.engine.exchange.ring.Rings;
import dev.nudge.engine.exchange.shared.Doorbells;
import dev.nudge.engine.exchange.shared.OffHeap;
import dev.nudge.engine.exchange.shared.Slots;
import dev.nudge.engine.spec.Event;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Two workers' ends of an exchange, with a ring each way. */
final class Duet implements Recipient {
    private static final long ROUTE = Event.route(0, 0, Event.LONG, 1);

    final OffHeap memory = new OffHeap();
    final Doorbells doorbells = new Doorbells(memory, 2);
    final Slots pokes = new Slots(memory, 2, slot -> slot);
    final List<RingEndpoints> posts;
    final List<FlushBarrier> barriers;
    long sum;

    Duet(Protocol.Barrier kind) {
        Rings rings = new Rings(memory, 2, 4096).declare(0, 1).declare(1, 0);
        TallySlots slots = FlushBarrier.slotsFor(kind, memory, 2);
        posts = Stream.of(0, 1)
                .map(self -> new RingEndpoints(self, rings, doorbells))
                .toList();
        barriers = Stream.of(0, 1)
                .map(self -> FlushBarrier.of(kind, self, 2, slots, doorbells, posts.get(self)))
                .toList();
    }

    void send(int from, long time) {
        posts.get(from).outbox(1 - from).add(time, ROUTE, 0, time, null);
    }

    /** One turn of a party's loop in a barrier. Returns whether it is through. */
    boolean poll(int self) {
        RingEndpoints post = posts.get(self);
        post.collect(this);
        Tally total = barriers.get(self).poll(new Tally(post.balance(), 0, 0));
        post.dispatch();
        return total != null;
    }

    @Override
    public void message(long time, long route, long origin, long payload, @Nullable Object object) {
        sum += payload;
    }

    @Override
    public void nullMessage(int channel, long bound) {
        sum += bound;
    }
}

package dev.nudge.engine.exchange;

import dev.nudge.Protocol;
import dev.nudge.engine.exchange.ring.Recipient;
import dev.nudge.engine.exchange.ring.RingEndpoints;
import dev.nudge.engine.exchange.ring.Rings;
import dev.nudge.engine.exchange.shared.Doorbells;
import dev.nudge.engine.exchange.shared.Memory;
import dev.nudge.engine.spec.Event;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Some parties to a barrier, with a ring from each to the next, driven one step at a time. */
final class Parties {
    private static final long OWN_NEXT = 100;

    final List<RingEndpoints> posts = new ArrayList<>();
    final List<FlushBarrier> barriers = new ArrayList<>();

    /** By party: the time of its earliest event. */
    final long[] next;

    private final long[] moves;

    Parties(Protocol.Barrier kind, int count, Memory memory, Memory unexplored) {
        Doorbells doorbells = new Doorbells(unexplored, count);
        Rings rings = new Rings(memory, count, 1);
        IntStream.range(0, count).forEach(party -> rings.declare(party, (party + 1) % count));
        TallySlots slots = FlushBarrier.slotsFor(kind, memory, count);
        next = new long[count];
        moves = new long[count];
        Arrays.fill(next, OWN_NEXT);
        for (int party = 0; party < count; party++) {
            posts.add(new RingEndpoints(party, rings, doorbells));
            barriers.add(FlushBarrier.of(kind, party, count, slots, doorbells, posts.getLast()));
        }
    }

    void send(int from, long time) {
        posts.get(from).outbox((from + 1) % next.length).add(time, Event.route(0, 0, Event.LONG, 1), 0, 0, null);
    }

    void collect(int party) {
        boolean any = posts.get(party).collect(new Recipient() {
            @Override
            public void message(long time, long route, long origin, long payload, Object object) {
                next[party] = Math.min(next[party], time);
            }

            @Override
            public void nullMessage(int channel, long bound) {
                throw new AssertionError("nobody sends nulls");
            }
        });
        moves[party] += any ? 1 : 0;
    }

    /** A number that grows whenever a party does something that another might notice. */
    long steps(int party) {
        return moves[party]
                + barriers.get(party).messages()
                + barriers.get(party).retries();
    }

    Tally poll(int party, boolean counting) {
        Tally total = barriers.get(party)
                .poll(new Tally(counting ? posts.get(party).balance() : 0, next[party], next[party]));
        moves[party] += posts.get(party).dispatch() ? 1 : 0;
        return total;
    }
}

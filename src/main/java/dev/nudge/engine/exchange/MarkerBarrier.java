package dev.nudge.engine.exchange;

import dev.nudge.engine.exchange.ring.RingEndpoints;
import dev.nudge.engine.exchange.shared.Doorbells;
import org.jspecify.annotations.Nullable;

/**
 * The barrier that needs no counters. Each party sends a marker down each of its rings. Rings are FIFO, so a party that
 * has had a marker on every incoming ring has received all that was sent to it. It then posts its minima, and is
 * released when all have posted.
 *
 * <p>Barriers alternate between two sets of slots, since a party may post to the next while another still reads this.
 */
final class MarkerBarrier extends FlushBarrier {
    private final RingEndpoints endpoints;
    private long epoch;
    private int summed;
    private @Nullable Tally total;

    MarkerBarrier(int self, int parties, TallySlots slots, Doorbells doorbells, RingEndpoints endpoints) {
        super(self, parties, slots, doorbells);
        this.endpoints = endpoints;
    }

    @Override
    public void arrive() {
        epoch++;
        summed = 0;
        total = null;
        count(endpoints.sendMarkers());
    }

    @Override
    public @Nullable Tally poll(Tally own) {
        if (total == null) {
            if (!endpoints.hasMarkers(epoch)) {
                return null;
            }
            total = new Tally(0, own.next(), own.bound());
            write(slot(self), epoch, total);
            for (int party = 0; party < parties; party++) {
                wake(party);
            }
        }
        for (; summed < parties; summed++) {
            Tally posted = slots.getAcquire(slot(summed), epoch);
            if (posted == null) {
                return null;
            }
            total = total.plus(posted);
        }
        return total;
    }

    private int slot(int party) {
        return 2 * party + (int) (epoch & 1);
    }
}

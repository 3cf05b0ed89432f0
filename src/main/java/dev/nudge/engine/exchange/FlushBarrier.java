package dev.nudge.engine.exchange;

import dev.nudge.Protocol;
import dev.nudge.engine.exchange.ring.RingEndpoints;
import dev.nudge.engine.exchange.shared.Doorbells;
import dev.nudge.engine.exchange.shared.Memory;
import org.jspecify.annotations.Nullable;

/**
 * One party's side of a barrier that releases nobody until all have arrived and every message sent has been received.
 * It never blocks. After arriving, the party sends nothing new, and repeats three things until it is released: collect
 * its messages, poll, and dispatch.
 */
public abstract sealed class FlushBarrier permits TreeBarrier, ButterflyBarrier, MarkerBarrier {
    final int self;
    final int parties;
    final TallySlots slots;

    private final Doorbells doorbells;
    private long messages;

    FlushBarrier(int self, int parties, TallySlots slots, Doorbells doorbells) {
        this.self = self;
        this.parties = parties;
        this.slots = slots;
        this.doorbells = doorbells;
    }

    /** The slots for all the parties of a barrier to share. */
    public static TallySlots slotsFor(Protocol.Barrier kind, Memory memory, int parties) {
        int each = switch (kind) {
            case TREE, MARKERS -> 2;
            case BUTTERFLY -> ButterflyBarrier.slotsPerParty(parties);
        };
        return new TallySlots(memory, parties * each);
    }

    public static FlushBarrier of(
            Protocol.Barrier kind,
            int self,
            int parties,
            TallySlots slots,
            Doorbells doorbells,
            RingEndpoints endpoints) {
        return switch (kind) {
            case TREE -> new TreeBarrier(self, parties, slots, doorbells);
            case BUTTERFLY -> new ButterflyBarrier(self, parties, slots, doorbells);
            case MARKERS -> new MarkerBarrier(self, parties, slots, doorbells, endpoints);
        };
    }

    /** Enters the next barrier. */
    public abstract void arrive();

    /**
     * Goes as far as it can. Returns null while the party must wait, and then the total, which is the same for all.
     *
     * @param own the party's tally, with every message that it has collected taken into account
     */
    public abstract @Nullable Tally poll(Tally own);

    /** The slots written and markers sent so far. If a poll added to it, poll again before sleeping. */
    public final long messages() {
        return messages;
    }

    /** The times that the barrier has started over. */
    public long retries() {
        return 0;
    }

    final void write(int slot, long stamp, Tally tally) {
        slots.putRelease(slot, stamp, tally);
        messages++;
    }

    final void count(int sent) {
        messages += sent;
    }

    final void wake(int party) {
        if (party != self && party < parties) {
            doorbells.ring(party);
        }
    }
}

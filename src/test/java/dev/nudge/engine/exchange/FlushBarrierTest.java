package dev.nudge.engine.exchange;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Protocol;
import dev.nudge.engine.exchange.shared.OffHeap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What every barrier promises, for any number of parties. */
class FlushBarrierTest {
    private static final int AMPLE_ROUNDS = 100;

    /** Polls in turn those not yet released. The deaf party's message is delayed: it collects nothing. */
    private static void pollAll(Parties parties, Tally[] released, int deaf, boolean counting) {
        for (int round = 0; round < AMPLE_ROUNDS; round++) {
            for (int party = 0; party < released.length; party++) {
                if (released[party] == null) {
                    if (party != deaf) {
                        parties.collect(party);
                    }
                    released[party] = parties.poll(party, counting);
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void itHoldsUntilADelayedMessageIsIn(Protocol.Barrier kind) {
        for (int count = 1; count <= 9; count++) {
            try (OffHeap memory = new OffHeap()) {
                Parties parties = new Parties(kind, count, memory, memory);
                for (int sender = 0; sender < count; sender++) {
                    long time = 50L - sender;
                    parties.send(sender, time);
                    parties.barriers.forEach(FlushBarrier::arrive);
                    Tally[] released = new Tally[count];
                    pollAll(parties, released, (sender + 1) % count, true);
                    assertThat(released).containsOnlyNulls();
                    pollAll(parties, released, -1, true);
                    assertThat(released).containsOnly(new Tally(0, time, time));
                }
            }
        }
    }

    @Test
    void aBarrierThatIgnoresTheCountersLetsAMessageArriveInThePast() {
        try (OffHeap memory = new OffHeap()) {
            Parties parties = new Parties(Protocol.Barrier.TREE, 3, memory, memory);
            parties.send(0, 50);
            parties.barriers.forEach(FlushBarrier::arrive);
            Tally[] released = new Tally[3];
            pollAll(parties, released, 1, false);
            long jumpedTo = released[1].next();
            parties.collect(1);
            assertThat(parties.next[1]).isEqualTo(50).isLessThan(jumpedTo);
        }
    }
}

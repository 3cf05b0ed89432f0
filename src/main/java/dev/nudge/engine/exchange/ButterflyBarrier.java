package dev.nudge.engine.exchange;

import dev.nudge.engine.exchange.shared.Doorbells;
import org.jspecify.annotations.Nullable;

/**
 * The counter-based butterfly. In round i each party swaps its sum with the party whose number differs in bit i, so
 * after log N rounds all hold the same total. If that is not zero, all abort and retry with fresh counters.
 *
 * <p>When N is no power of two, each party above the largest power is an extra. It is paired with a party below, which
 * adds the extra's tally in before the first round and hands it the total after the last.
 *
 * <p>Attempts alternate between two sets of slots. Nobody can finish an attempt before all have begun it, so nobody is
 * still reading the attempt before last.
 */
final class ButterflyBarrier extends FlushBarrier {
    private static final int AWAITING_EXTRA = -1;

    private final int regulars;
    private final int rounds;
    private long attempt;
    private long retries;
    private int round;
    private @Nullable Tally sum;

    ButterflyBarrier(int self, int parties, TallySlots slots, Doorbells doorbells) {
        super(self, parties, slots, doorbells);
        regulars = Integer.highestOneBit(parties);
        rounds = Integer.numberOfTrailingZeros(regulars);
    }

    static int slotsPerParty(int parties) {
        return 2 * (Integer.numberOfTrailingZeros(Integer.highestOneBit(parties)) + 1);
    }

    @Override
    public void arrive() {
        attempt++;
        round = AWAITING_EXTRA;
        sum = null;
    }

    @Override
    public @Nullable Tally poll(Tally own) {
        Tally total = self < regulars ? pollAsRegular(own) : pollAsExtra(own);
        if (total == null || total.balance() == 0) {
            return total;
        }
        retries++;
        arrive();
        return null;
    }

    @Override
    public long retries() {
        return retries;
    }

    private @Nullable Tally pollAsExtra(Tally own) {
        if (sum == null) {
            sum = own;
            send(0, own, self - regulars);
        }
        return slots.getAcquire(slot(self - regulars, rounds), attempt);
    }

    private @Nullable Tally pollAsRegular(Tally own) {
        int extra = self + regulars;
        Tally total = sum == null ? own : sum;
        while (round < rounds) {
            if (round > AWAITING_EXTRA || extra < parties) {
                int theirs = round == AWAITING_EXTRA ? slot(extra, 0) : slot(self ^ (1 << round), round);
                Tally received = slots.getAcquire(theirs, attempt);
                if (received == null) {
                    return null;
                }
                total = total.plus(received);
            }
            sum = total;
            if (++round < rounds) {
                send(round, total, self ^ (1 << round));
            }
        }
        if (extra < parties) {
            send(rounds, total, extra);
        }
        return total;
    }

    private void send(int inRound, Tally tally, int to) {
        write(slot(self, inRound), attempt, tally);
        wake(to);
    }

    private int slot(int party, int inRound) {
        return 2 * (party * (rounds + 1) + inRound) + (int) (attempt & 1);
    }
}

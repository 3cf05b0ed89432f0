package dev.nudge.engine.exchange;

import dev.nudge.engine.exchange.shared.Doorbells;
import org.jspecify.annotations.Nullable;

/**
 * The counter-based tree. Each party adds its children's tallies to its own and reports the sum to its parent, and
 * reports again when a late message changes it. The root releases them when the sum of sent less received is zero.
 *
 * <p>Once all have arrived the number sent is fixed, and a report can only lag behind the number received. So a sum of
 * zero means that every message has been received, and that every receipt has been reported with its minima.
 */
final class TreeBarrier extends FlushBarrier {
    private long epoch;
    private @Nullable Tally reported;

    TreeBarrier(int self, int parties, TallySlots slots, Doorbells doorbells) {
        super(self, parties, slots, doorbells);
    }

    @Override
    public void arrive() {
        epoch++;
        reported = null;
    }

    @Override
    public @Nullable Tally poll(Tally own) {
        int parent = (self - 1) / 2;
        if (reported != null) {
            Tally total = slots.getAcquire(goSlot(parent), epoch);
            if (total != null) {
                return go(total);
            }
        }
        Tally sum = own;
        for (int child = 2 * self + 1; child <= 2 * self + 2 && child < parties; child++) {
            Tally report = slots.getAcquire(reportSlot(child), epoch);
            if (report == null) {
                return null;
            }
            sum = sum.plus(report);
        }
        if (self == 0) {
            return sum.balance() == 0 ? go(sum) : null;
        }
        if (!sum.equals(reported)) {
            reported = sum;
            write(reportSlot(self), epoch, sum);
            wake(parent);
        }
        return null;
    }

    /** The slot is not written again until the children have reported to the next barrier, and so have read it. */
    private Tally go(Tally total) {
        if (2 * self + 1 < parties) {
            write(goSlot(self), epoch, total);
            wake(2 * self + 1);
            wake(2 * self + 2);
        }
        return total;
    }

    private static int reportSlot(int party) {
        return 2 * party;
    }

    private static int goSlot(int party) {
        return 2 * party + 1;
    }
}

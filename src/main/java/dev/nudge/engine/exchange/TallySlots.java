package dev.nudge.engine.exchange;

import dev.nudge.engine.exchange.shared.Memory;
import org.agrona.concurrent.AtomicBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Where the parties of a barrier leave tallies for each other. Each slot has a line and a writer to itself.
 *
 * <pre>
 *   0   stamp: which barrier, or which attempt, the tally belongs to
 *   8   balance
 *   16  next
 *   24  bound
 * </pre>
 *
 * The words are written from last to first and read from first to last. So a reader that sees a stamp sees a balance at
 * least as new, and one that sees a balance sees minima at least as new. A slot that is rewritten under the same stamp
 * only falls, so newer minima do no harm.
 */
public final class TallySlots {
    private static final int STAMP = 0;
    private static final int BALANCE = 8;
    private static final int NEXT = 16;
    private static final int BOUND = 24;

    private final AtomicBuffer buffer;

    public TallySlots(Memory memory, int slots) {
        buffer = memory.allocate(slots * Memory.LINE);
    }

    void putRelease(int slot, long stamp, Tally tally) {
        int at = slot * Memory.LINE;
        buffer.putLongRelease(at + BOUND, tally.bound());
        buffer.putLongRelease(at + NEXT, tally.next());
        buffer.putLongRelease(at + BALANCE, tally.balance());
        buffer.putLongRelease(at + STAMP, stamp);
    }

    /** The tally in a slot, or null if it does not bear the stamp yet. */
    @Nullable
    Tally getAcquire(int slot, long stamp) {
        int at = slot * Memory.LINE;
        if (buffer.getLongAcquire(at + STAMP) != stamp) {
            return null;
        }
        return new Tally(
                buffer.getLongAcquire(at + BALANCE),
                buffer.getLongAcquire(at + NEXT),
                buffer.getLongAcquire(at + BOUND));
    }
}

package dev.nudge.engine.exchange;

import dev.nudge.engine.exchange.shared.Memory;
import org.agrona.concurrent.AtomicBuffer;

/**
 * Two numbers per channel that its writer posts on the way into a flush, for everyone to read on the way out. The
 * barrier orders the two. Flushes alternate between two sets, since one worker may be entering the next flush while
 * another still reads. A late message may lower a bound while it is being read; either value is true.
 */
public final class ChannelReports {
    private static final int BOUND = 0;
    private static final int LOOKAHEAD = 8;
    private static final int ENTRY = 16;

    private final AtomicBuffer buffer;
    private final int[] offsets;
    private final int setSize;

    /** Lays out an entry for each element of {@code writers}, those of one writer together. */
    public ChannelReports(Memory memory, int[] writers, int workers) {
        int[] next = new int[workers + 1];
        for (int writer : writers) {
            next[writer + 1] += ENTRY;
        }
        for (int worker = 1; worker <= workers; worker++) {
            next[worker] = next[worker - 1] + Math.ceilDiv(next[worker], Memory.LINE) * Memory.LINE;
        }
        setSize = next[workers];
        offsets = new int[writers.length];
        for (int channel = 0; channel < writers.length; channel++) {
            offsets[channel] = next[writers[channel]];
            next[writers[channel]] += ENTRY;
        }
        buffer = memory.allocate(2 * setSize);
    }

    public void post(long flush, int channel, long bound, long lookahead) {
        buffer.putLongRelease(offset(flush, channel) + BOUND, bound);
        buffer.putLongRelease(offset(flush, channel) + LOOKAHEAD, lookahead);
    }

    public long bound(long flush, int channel) {
        return buffer.getLongAcquire(offset(flush, channel) + BOUND);
    }

    public long lookahead(long flush, int channel) {
        return buffer.getLongAcquire(offset(flush, channel) + LOOKAHEAD);
    }

    private int offset(long flush, int channel) {
        return (int) (flush & 1) * setSize + offsets[channel];
    }
}

package dev.nudge.perf.scaling;

import org.agrona.concurrent.AtomicBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Shared memory that charges a simulated core for each access. It keeps which cores have each cache line: a load misses if
 * the core does not have it, and a store if any other does. Atomic updates of one line wait for each other.
 */
final class CoherentBuffer extends UnsafeBuffer {
    static final int MOST_CORES = 2 * Long.SIZE;

    private static final int LINE_BITS = 6;

    private final SimulatedCores cores;
    private final long firstLine;

    /** By line, two words: a bit for each core that has it. */
    private final long[] holders;

    /** By line: when the last atomic update of it ends. */
    private final double[] freeAt;

    CoherentBuffer(AtomicBuffer memory, SimulatedCores cores) {
        super(memory.addressOffset(), memory.capacity());
        this.cores = cores;
        this.firstLine = memory.addressOffset() >> LINE_BITS;
        this.freeAt = new double[memory.capacity() >> LINE_BITS];
        this.holders = new long[2 * freeAt.length];
    }

    @Override
    public long getLong(int index) {
        load(index, Cost.WORD);
        return super.getLong(index);
    }

    @Override
    public long getLongAcquire(int index) {
        load(index, Cost.POLL);
        return super.getLong(index);
    }

    /** The engine uses this only to prefetch, with no branch on the result, so that the misses overlap. */
    @Override
    public long getLongOpaque(int index) {
        SimulatedCores.Core core = begin(Cost.POLL);
        if (core != null && fetch(core, index)) {
            if (core.clock > core.prefetchingUntil) {
                cores.charge(Cost.LOAD_MISS);
                core.prefetchingUntil = core.clock + cores.nanos(Cost.LOAD_MISS);
            } else {
                cores.charge(Cost.OVERLAPPED_LOAD_MISS);
            }
        }
        return super.getLong(index);
    }

    @Override
    public long getLongVolatile(int index) {
        return getLongAcquire(index);
    }

    @Override
    public void putLong(int index, long value) {
        store(index, Cost.WORD, false);
        super.putLong(index, value);
    }

    @Override
    public void putLongRelease(int index, long value) {
        store(index, Cost.POKE, false);
        super.putLong(index, value);
    }

    @Override
    public void putLongVolatile(int index, long value) {
        store(index, Cost.POKE, true);
        super.putLong(index, value);
    }

    @Override
    public boolean compareAndSetLong(int index, long expected, long value) {
        store(index, Cost.POKE, true);
        return super.compareAndSetLong(index, expected, value);
    }

    @Override
    public long getAndAddLong(int index, long delta) {
        store(index, Cost.POKE, true);
        return super.getAndAddLong(index, delta);
    }

    private void load(int index, Cost inCache) {
        SimulatedCores.Core core = begin(inCache);
        if (core != null) {
            int line = index >> LINE_BITS;
            if (fetch(core, index)) {
                miss(core, line, Cost.LOAD_MISS, Cost.NEXT_LOAD_MISS);
            }
        }
    }

    /** Gives a core a line, and returns whether it lacked it. */
    private boolean fetch(SimulatedCores.Core core, int index) {
        int word = 2 * (index >> LINE_BITS) + core.id / Long.SIZE;
        boolean lacked = (holders[word] & 1L << core.id) == 0;
        holders[word] |= 1L << core.id;
        return lacked;
    }

    private void store(int index, Cost inCache, boolean atomic) {
        SimulatedCores.Core core = begin(inCache);
        if (core == null) {
            return;
        }
        int line = index >> LINE_BITS;
        int word = 2 * line + core.id / Long.SIZE;
        if (((holders[word] & ~(1L << core.id)) | holders[word ^ 1]) != 0) {
            if (atomic) {
                core.clock = Math.max(core.clock, freeAt[line]) + cores.nanos(Cost.LOAD_MISS);
                freeAt[line] = core.clock;
            } else {
                // The stores of one exchange overlap, but the fence after them waits for a whole trip.
                core.clock += core.storing ? 0 : cores.nanos(Cost.LOAD_MISS);
                core.storing = true;
                miss(core, line, Cost.STORE_MISS, Cost.NEXT_STORE_MISS);
            }
        }
        holders[word] = 1L << core.id;
        holders[word ^ 1] = 0;
    }

    /** The words of messages are ordered by their ring's tail, so only the other accesses have to wait their turn. */
    private SimulatedCores.@Nullable Core begin(Cost inCache) {
        SimulatedCores.Core core = cores.current();
        if (core != null) {
            core.clock += cores.nanos(inCache);
            if (inCache != Cost.WORD) {
                cores.synchronise(core);
            }
        }
        return core;
    }

    private void miss(SimulatedCores.Core core, int line, Cost alone, Cost next) {
        core.clock += cores.nanos(firstLine + line == core.lastMiss + 1 ? next : alone);
        core.lastMiss = firstLine + line;
    }
}

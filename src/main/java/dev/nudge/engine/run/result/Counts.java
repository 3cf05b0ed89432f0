package dev.nudge.engine.run.result;

/** Plain counts with one writer. */
@SuppressWarnings("EnumOrdinal") // An array indexed by ordinal is the cheapest map there is.
public final class Counts {
    private final long[] counts;

    private Counts(int size) {
        counts = new long[size];
    }

    /** Counts of {@link Counter#PER_PE} only. */
    public static Counts perPe() {
        return new Counts(Counter.PER_PE.size());
    }

    /** Counts of every kind. */
    public static Counts all() {
        return new Counts(Counter.ALL.size());
    }

    public void increment(Counter counter) {
        counts[counter.ordinal()]++;
    }

    public void add(Counter counter, long amount) {
        counts[counter.ordinal()] += amount;
    }

    public long get(Counter counter) {
        return counts[counter.ordinal()];
    }
}

package dev.nudge.engine.plan;

/**
 * The senders and receivers of some messages on networks. A network does not say who talks to whom, so without a sample
 * the partitioner can only keep neighbouring ids together.
 *
 * <pre>{@code
 * TrafficSample sample = new TrafficSample(TrafficSample.capacityFor(pes));
 * sample.add(sender, receiver);   // for each message, or every nth, whether or not it leaves its partition
 * Layout better = Partitioner.recut(wiring, load, sample, layout, partitions, workers, settings);
 * }</pre>
 *
 * <p>A sample with fewer than two pairs for each PE on a network is ignored. One thread may use it at a time: give each
 * worker its own, and {@link #addAll} them while the workers are stopped.
 */
public final class TrafficSample {
    /** No measurement. It stays empty. */
    public static final TrafficSample NONE = new TrafficSample(0);

    private static final int PAIRS_PER_PE = 32;
    private static final int MOST_PAIRS = 1 << 21;

    private final long[] pairs;
    private int size;

    public TrafficSample(int capacity) {
        pairs = new long[capacity];
    }

    /** Enough pairs to show the few regular partners of each of so many PEs, up to 16 MB. */
    public static int capacityFor(int pes) {
        return (int) Math.min(MOST_PAIRS, (long) PAIRS_PER_PE * pes);
    }

    /** Notes a message, by the ids of its PEs, unless the sample is full. */
    public void add(int sender, int receiver) {
        if (!isFull()) {
            pairs[size++] = (long) sender << Integer.SIZE | receiver;
        }
    }

    /** Adds as much of another sample as there is room for. */
    public void addAll(TrafficSample other) {
        for (int nth = 0; nth < other.size; nth++) {
            add(other.sender(nth), other.receiver(nth));
        }
    }

    public int size() {
        return size;
    }

    public boolean isFull() {
        return size == pairs.length;
    }

    int sender(int nth) {
        return (int) (pairs[nth] >>> Integer.SIZE);
    }

    int receiver(int nth) {
        return (int) pairs[nth];
    }
}

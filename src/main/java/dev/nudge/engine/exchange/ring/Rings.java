package dev.nudge.engine.exchange.ring;

import dev.nudge.engine.exchange.shared.Memory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The rings of one layout. Some are declared before the workers start. The rest are opened by their writers when they first
 * have something to send, so that workers who never talk have no ring, and poll none.
 */
public final class Rings {
    /** The rings opened to one worker that it has yet to learn of, as a stack. */
    private record Opened(Ring ring, @Nullable Opened earlier) {}

    final Memory memory;
    final int firstCapacity;
    final int mostCapacity;

    private final List<List<Ring>> declaredFrom = new ArrayList<>();
    private final AtomicReferenceArray<@Nullable Opened> openedTo;
    private final AtomicLong spareRecords;

    /**
     * @param firstCapacity the records that a ring holds at first: a power of two
     * @param mostCapacity the records that it may grow to hold: a power of two
     * @param spareRecords how many records all the rings together may grow by
     */
    public Rings(Memory memory, int workers, int firstCapacity, int mostCapacity, long spareRecords) {
        this.memory = memory;
        this.firstCapacity = firstCapacity;
        this.mostCapacity = mostCapacity;
        this.spareRecords = new AtomicLong(spareRecords);
        this.openedTo = new AtomicReferenceArray<>(workers);
        for (int worker = 0; worker < workers; worker++) {
            declaredFrom.add(new ArrayList<>());
        }
    }

    /** Rings that never grow. */
    public Rings(Memory memory, int workers, int capacity) {
        this(memory, workers, capacity, capacity, 0);
    }

    /** Makes the ring from one worker to another, once, before either has taken its {@link RingEndpoints}. */
    public Rings declare(int from, int to) {
        declaredFrom.get(from).add(open(from, to));
        return this;
    }

    int workers() {
        return declaredFrom.size();
    }

    List<Ring> declaredFrom(int worker) {
        return declaredFrom.get(worker);
    }

    /** Makes a ring and tells its reader. Only its writer may call this, and only once. */
    Ring open(int from, int to) {
        Ring ring = new Ring(from, to);
        Opened earlier;
        do {
            earlier = openedTo.get(to);
            // Pairs with the load in takeOpened, and comes before any bound that covers a message in the ring.
        } while (!openedTo.compareAndSet(to, earlier, new Opened(ring, earlier)));
        return ring;
    }

    /** Whether {@link #takeOpened} would give anything. */
    boolean anyOpened(int to) {
        return openedTo.get(to) != null;
    }

    /** The rings to a worker that have been made since it last asked. */
    List<Ring> takeOpened(int to) {
        List<Ring> rings = new ArrayList<>();
        for (Opened opened = openedTo.getAndSet(to, null); opened != null; opened = opened.earlier()) {
            rings.add(opened.ring());
        }
        return rings.reversed();
    }

    /** Takes some of the room for growth, and returns whether there was enough. */
    boolean reserve(int records) {
        return spareRecords.get() >= records && spareRecords.addAndGet(-records) >= 0;
    }
}

package dev.nudge.engine.exchange.ring;

import dev.nudge.engine.exchange.shared.BoundTree;
import dev.nudge.engine.exchange.shared.Doorbells;
import dev.nudge.engine.exchange.shared.Slots;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One worker's ends of its rings. It keeps the order that makes a bound true: messages first, then the bound, then the
 * doorbell.
 *
 * <p>Messages in a declared ring go out after every slice. A ring that is opened on demand carries only the messages of
 * networks with a {@link BoundTree}, which are of no use before the bound that covers them. So those are deferred: they go
 * out with that bound or at a flush, in larger batches, and wake nobody by themselves.
 */
public final class RingEndpoints {
    private final int self;
    private final int fewestToPrefetch;
    private final Rings rings;
    private final Doorbells doorbells;
    private final @Nullable Outbox[] outboxTo;
    private final Outbox[] declared;
    private final List<Outbox> deferred = new ArrayList<>();
    private Inbox[] inboxes = {};

    /** The workers for which something was published since their doorbells were last rung, as a list and as a set. */
    private final int[] toWake;

    private final boolean[] needsWaking;
    private int toWakeCount;
    private boolean wakesAll;

    public RingEndpoints(int self, Rings rings, Doorbells doorbells) {
        this(self, rings, doorbells, Integer.MAX_VALUE);
    }

    /** Ends that prefetch the incoming rings if there are at least so many. */
    public RingEndpoints(int self, Rings rings, Doorbells doorbells, int fewestToPrefetch) {
        this.fewestToPrefetch = fewestToPrefetch;
        this.self = self;
        this.rings = rings;
        this.doorbells = doorbells;
        outboxTo = new Outbox[rings.workers()];
        List<Ring> outgoing = rings.declaredFrom(self);
        declared = new Outbox[outgoing.size()];
        for (int i = 0; i < declared.length; i++) {
            declared[i] = new Outbox(outgoing.get(i), rings);
            outboxTo[declared[i].reader] = declared[i];
        }
        toWake = new int[rings.workers()];
        needsWaking = new boolean[rings.workers()];
        addInboxes();
    }

    public Outbox outbox(int to) {
        Outbox outbox = outboxTo[to];
        return outbox != null ? outbox : open(to);
    }

    /**
     * Publishes the messages for a worker, then pokes it with as much of a bound as they allow. Returns whether the slot
     * rose.
     */
    public boolean poke(int to, Slots slots, int slot, long bound) {
        Outbox outbox = outbox(to);
        publish(outbox);
        return raise(to, slots, slot, Math.min(bound, outbox.earliestHeld()));
    }

    /**
     * Publishes the messages for all workers, then raises a leaf from one bound to as much of another as they allow. Returns
     * the bound that the leaf then has.
     */
    public long poke(BoundTree tree, int leaf, long from, long to) {
        long bound = to;
        for (Outbox outbox : declared) {
            publish(outbox);
            bound = Math.min(bound, outbox.earliestHeld());
        }
        for (int i = 0; i < deferred.size(); i++) {
            Outbox outbox = deferred.get(i);
            outbox.publish();
            if (outbox.isBackedUp()) {
                announce(outbox);
                bound = Math.min(bound, outbox.earliestHeld());
            }
        }
        if (bound <= from) {
            return from;
        }
        wakesAll |= tree.raise(leaf, bound);
        return bound;
    }

    /** Raises a slot that another worker reads, and returns whether it rose. */
    public boolean raise(int to, Slots slots, int slot, long time) {
        boolean rose = slots.raiseRelease(slot, time);
        if (rose) {
            wakeLater(to);
        }
        return rose;
    }

    /** Queues a null message behind the messages that it covers, and returns its position. */
    public long sendNull(int to, int channel, long bound) {
        Outbox outbox = outbox(to);
        outbox.add(bound, Segment.NULL_MESSAGE, Segment.WAITING, channel, null);
        return outbox.position() - 1;
    }

    /** Publishes what is not deferred, and wakes every worker that has something new to read. Returns whether there were any. */
    public boolean dispatch() {
        for (Outbox outbox : declared) {
            publish(outbox);
        }
        boolean any = wakesAll || toWakeCount > 0;
        if (wakesAll) {
            doorbells.ringAll();
        } else if (any) {
            doorbells.ringEach(toWake, toWakeCount, self);
        }
        wakesAll = false;
        while (toWakeCount > 0) {
            needsWaking[toWake[--toWakeCount]] = false;
        }
        return any;
    }

    /** As {@link #dispatch}, with the deferred messages too. A flush waits until their readers have them. */
    public boolean dispatchAll() {
        for (int i = 0; i < deferred.size(); i++) {
            deferred.get(i).publish();
            announce(deferred.get(i));
        }
        return dispatch();
    }

    /** Empties the incoming rings, and returns whether any held a record. Load bounds before this, not after. */
    public boolean collect(Recipient recipient) {
        if (rings.anyOpened(self)) {
            addInboxes();
        }
        if (inboxes.length >= fewestToPrefetch) {
            prefetch();
        }
        boolean any = false;
        for (Inbox inbox : inboxes) {
            if (inbox.drain(recipient)) {
                any = true;
                if (inbox.wasFull()) {
                    // The sender may be asleep, holding what did not fit.
                    wakeLater(inbox.ring.from);
                }
            }
        }
        return any;
    }

    /** Records sent, less records received. Summed over the workers, it is the number in transit. */
    public long balance() {
        long balance = 0;
        for (Outbox outbox : declared) {
            balance += outbox.position();
        }
        for (int i = 0; i < deferred.size(); i++) {
            balance += deferred.get(i).position();
        }
        for (Inbox inbox : inboxes) {
            balance -= inbox.position();
        }
        return balance;
    }

    /** Queues a marker on every outgoing ring, all of which must have been declared, and returns how many that is. */
    public int sendMarkers() {
        for (Outbox outbox : declared) {
            outbox.add(Long.MAX_VALUE, Segment.MARKER, 0, 0, null);
        }
        return declared.length;
    }

    /** Whether every incoming ring has brought at least this many markers. */
    public boolean hasMarkers(long count) {
        for (Inbox inbox : inboxes) {
            if (inbox.markers() < count) {
                return false;
            }
        }
        return true;
    }

    /** Reading a ring waits for two trips to its writer's core. Loads on which no branch depends make those trips together. */
    private void prefetch() {
        for (Inbox inbox : inboxes) {
            inbox.prefetchTail();
        }
        for (Inbox inbox : inboxes) {
            inbox.prefetchRecords();
        }
    }

    private Outbox open(int to) {
        Outbox outbox = new Outbox(rings.open(self, to), rings);
        outboxTo[to] = outbox;
        deferred.add(outbox);
        return outbox;
    }

    private void addInboxes() {
        List<Ring> opened = rings.takeOpened(self);
        int known = inboxes.length;
        inboxes = Arrays.copyOf(inboxes, known + opened.size());
        for (Ring ring : opened) {
            inboxes[known++] = new Inbox(ring);
        }
    }

    private void publish(Outbox outbox) {
        if (outbox.publish()) {
            wakeLater(outbox.reader);
        }
    }

    private void announce(Outbox outbox) {
        if (outbox.takeNews()) {
            wakeLater(outbox.reader);
        }
    }

    private void wakeLater(int worker) {
        if (!needsWaking[worker]) {
            needsWaking[worker] = true;
            toWake[toWakeCount++] = worker;
        }
    }
}

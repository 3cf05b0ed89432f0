package dev.nudge.engine.exchange;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One worker's ends of its rings. It keeps the order that makes a poke true: messages first, then the poke, then the
 * doorbell.
 */
public final class RingEndpoints {
    private final int self;
    private final Doorbells doorbells;
    private final @Nullable Outbox[] outboxTo;
    private final int[] receivers;
    private final int[] senders;
    private final Inbox[] inboxes;

    /** The workers for which something was published since their doorbells were last rung, as a list and as a set. */
    private final int[] toWake;

    private final boolean[] needsWaking;
    private int toWakeCount;

    /** Takes its ends of those of the rings that start or end at the worker. */
    public RingEndpoints(int self, int workers, List<Ring> rings, Doorbells doorbells) {
        this.self = self;
        this.doorbells = doorbells;
        List<Ring> outgoing = rings.stream().filter(ring -> ring.from == self).toList();
        List<Ring> incoming = rings.stream().filter(ring -> ring.to == self).toList();
        outboxTo = new Outbox[workers];
        outgoing.forEach(ring -> outboxTo[ring.to] = new Outbox(ring));
        receivers = outgoing.stream().mapToInt(ring -> ring.to).toArray();
        senders = incoming.stream().mapToInt(ring -> ring.from).toArray();
        inboxes = incoming.stream().map(Inbox::new).toArray(Inbox[]::new);
        toWake = new int[workers];
        needsWaking = new boolean[workers];
    }

    public Outbox outbox(int to) {
        return Objects.requireNonNull(outboxTo[to]);
    }

    /**
     * Publishes the messages for a worker, then pokes it with as much of a bound as they allow. Returns whether the slot
     * rose.
     */
    public boolean poke(int to, Slots slots, int slot, long bound) {
        Outbox outbox = outbox(to);
        if (outbox.publish()) {
            wakeLater(to);
        }
        return raise(to, slots, slot, Math.min(bound, outbox.earliestHeld()));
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
        outbox.add(bound, Ring.NULL_MESSAGE, Ring.WAITING, channel, null);
        return outbox.position() - 1;
    }

    /** Publishes what is waiting and wakes every worker that has something new to read. Returns whether there were any. */
    public boolean dispatch() {
        for (int to : receivers) {
            if (outbox(to).publish()) {
                wakeLater(to);
            }
        }
        boolean any = toWakeCount > 0;
        while (toWakeCount > 0) {
            int worker = toWake[--toWakeCount];
            needsWaking[worker] = false;
            if (worker != self) {
                doorbells.ring(worker);
            }
        }
        return any;
    }

    /** Empties the incoming rings, and returns whether any held a record. Load pokes before this, not after. */
    public boolean collect(Recipient recipient) {
        boolean any = false;
        for (int i = 0; i < inboxes.length; i++) {
            if (inboxes[i].drain(recipient)) {
                // The sender may be asleep, holding what did not fit.
                wakeLater(senders[i]);
                any = true;
            }
        }
        return any;
    }

    /** Records sent, less records received. Summed over the workers, it is the number in transit. */
    public long balance() {
        long balance = 0;
        for (int to : receivers) {
            balance += outbox(to).position();
        }
        for (Inbox inbox : inboxes) {
            balance -= inbox.position();
        }
        return balance;
    }

    /** Queues a marker on every outgoing ring, and returns how many that is. */
    int sendMarkers() {
        for (int to : receivers) {
            outbox(to).add(Long.MAX_VALUE, Ring.MARKER, 0, 0, null);
        }
        return receivers.length;
    }

    /** Whether every incoming ring has brought at least this many markers. */
    boolean hasMarkers(long count) {
        for (Inbox inbox : inboxes) {
            if (inbox.markers() < count) {
                return false;
            }
        }
        return true;
    }

    private void wakeLater(int worker) {
        if (!needsWaking[worker]) {
            needsWaking[worker] = true;
            toWake[toWakeCount++] = worker;
        }
    }
}

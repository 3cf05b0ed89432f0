package dev.nudge.models.fabric.network;

import dev.nudge.Context;
import dev.nudge.InputException;
import dev.nudge.models.fabric.topology.Tier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.agrona.collections.Long2ObjectHashMap;
import org.agrona.collections.LongHashSet;
import org.jspecify.annotations.Nullable;

/** A host and its network interface, at which control packets go first and flows take turns, a packet each. */
public final class Host implements Node {
    // What a timer is for, in the low bits of its value. The rest is the flow, or the application's own value.
    private static final int LINK_FREE = 0;
    private static final int TIMEOUTS = 1;
    private static final int GRANT = 2;
    private static final int PAUSE_OVER = 3;
    private static final int APPLICATION = 4;
    private static final int PURPOSE_BITS = 3;

    private static final int MOST_SPARE = 64;

    final Fabric fabric;
    final int number;
    final ReusedFeedback feedback = new ReusedFeedback();
    final Handles handles = new Handles();
    final @Nullable CreditPacer pacer;
    long now;
    long packetsSent;
    long flowsFinished;
    long bytesFinished;

    private final Workload.Application application;
    private final Transmitter link;

    /** How much longer than the link the interface takes for a byte, if it is the slower. */
    private final double extraByteTime;

    private final Long2ObjectHashMap<Sender> senders = new Long2ObjectHashMap<>();
    private final Long2ObjectHashMap<Receiver> receivers = new Long2ObjectHashMap<>();

    /** The flows that have arrived whole, so that a late duplicate is not taken for a new one. */
    private final LongHashSet received = new LongHashSet();

    private final ArrayDeque<Sender> turns = new ArrayDeque<>(2);
    private final ArrayDeque<Packet> spare = new ArrayDeque<>();
    private final FlowLog log = new FlowLog();

    /** Null until the host sends or receives a flow that keeps its order. */
    private @Nullable QueuePairs queuePairs;

    /** Most answers are for the same flow as the one before. */
    private @Nullable Sender latestSender;

    private @Nullable Context context;
    private boolean awaitsLink;
    private boolean awaitsTimeouts;

    /** No flow can time out before this. */
    private long earliestTimeout = NEVER;

    Host(Fabric fabric, int number, Transmitter link) {
        this.fabric = fabric;
        this.number = number;
        this.link = link;
        FabricSettings settings = fabric.settings;
        application = fabric.workload.on(number);
        pacer = settings.credits() ? new CreditPacer(this) : null;
        extraByteTime = Math.max(
                0,
                Tier.byteTime(settings.gbps())
                        - Tier.byteTime(settings.tree().tier(0).gbps()));
    }

    public long now() {
        return now;
    }

    /** Starts a flow, under a number that this host has not used before. */
    public void send(int flow, int target, long bytes) {
        Sender sender = new Sender(this, flow, target, bytes);
        senders.put(flow, sender);
        offer(sender);
    }

    /** As {@link #send}, but the flow goes after the others that were sent to its target in this way, and arrives after them. */
    public void sendInOrder(int flow, int target, long bytes) {
        Sender sender = new Sender(this, flow, target, bytes);
        senders.put(flow, sender);
        queuePairs().append(sender);
        offer(sender);
    }

    /** Has the application signalled after a delay, with a value below 2^60. */
    public void timer(long delay, long value) {
        timer(delay, APPLICATION, value);
    }

    /** Signals the application of a host: this one at once, and any other after the fabric's lookahead. */
    public void signal(int host, long value) {
        if (host == number) {
            timer(0, value);
        } else {
            fabric.signal(pe(), host, value, 0);
        }
    }

    @Override
    public void start(Context pe) {
        enter(pe);
        application.start(this);
        useLink();
    }

    @Override
    public void onPacket(Context pe, long header, @Nullable Packet body) {
        enter(pe);
        if (body == null) {
            Receiver receiver = handles.get(Header.handle(header));
            deliver(receiver, receiver.expand(header));
        } else if (body.kind == Packet.DATA || body.kind == Packet.REQUEST) {
            receive(body);
        } else {
            onAnswer(body);
        }
        useLink();
    }

    @Override
    public void onTimer(Context pe, long value) {
        enter(pe);
        long subject = value >>> PURPOSE_BITS;
        switch ((int) value & ((1 << PURPOSE_BITS) - 1)) {
            case LINK_FREE -> awaitsLink = false;
            case TIMEOUTS -> checkTimeouts();
            case GRANT -> Objects.requireNonNull(pacer).grantNext();
            case PAUSE_OVER -> resume(senders.get(subject));
            default -> application.onSignal(this, subject);
        }
        useLink();
    }

    void onSignal(Context pe, long value) {
        enter(pe);
        application.onSignal(this, value);
        useLink();
    }

    @Override
    public List<Load> loads() {
        return List.of(link.load());
    }

    FlowLog log() {
        return log;
    }

    /** The flows that it has started, and that have not finished. */
    Stream<Sender> senders() {
        return new ArrayList<>(senders.values()).stream();
    }

    /** The bytes of a flow to this host that have arrived. */
    long delivered(int source, Sender sender) {
        Receiver receiver = receivers.get(key(source, sender.flow));
        return receiver != null ? receiver.delivered() : received.contains(key(source, sender.flow)) ? sender.bytes : 0;
    }

    Context pe() {
        return Objects.requireNonNull(context);
    }

    RandomGenerator random() {
        return pe().random();
    }

    /** A packet from this host, in which the caller must set the other fields of its kind. */
    Packet newPacket(int kind, int flow, long header) {
        Packet packet = spare.isEmpty() ? new Packet() : spare.removeLast();
        packet.header = header;
        packet.kind = kind;
        packet.from = number;
        packet.flow = flow;
        return packet;
    }

    void recycle(Packet packet) {
        if (spare.size() < MOST_SPARE) {
            spare.addLast(packet);
        }
    }

    /** Sends a packet after those already given to the link. */
    void transmit(int size, long header, @Nullable Packet body) {
        link.send(pe(), now, Math.max(now, link.freeAt), size, header, body);
        link.freeAt += (long) (extraByteTime * size);
    }

    void sendControl(Packet packet) {
        transmit(Header.BYTES, packet.header, packet);
    }

    void grantAfter(long delay) {
        timer(delay, GRANT, 0);
    }

    void resumeAfter(long delay, int flow) {
        timer(delay, PAUSE_OVER, flow);
    }

    /**
     * Has the flows checked at a time, which is no sooner than any given before. A timer cannot be cancelled, so this
     * wakes every round trip: one set for the timeout itself would keep the run going long after its last flow.
     */
    void checkTimeoutsBy(long time) {
        earliestTimeout = Math.min(earliestTimeout, time);
        if (!awaitsTimeouts && earliestTimeout != NEVER && !senders.isEmpty()) {
            awaitsTimeouts = true;
            timer(Math.min(earliestTimeout - now, fabric.baseRtt), TIMEOUTS, 0);
        }
    }

    private void checkTimeouts() {
        if (now >= earliestTimeout) {
            earliestTimeout = NEVER;
            for (Sender sender : senders.values()) {
                earliestTimeout = Math.min(earliestTimeout, sender.checkTimeouts());
                offer(sender);
            }
        }
        awaitsTimeouts = false;
        checkTimeoutsBy(NEVER);
    }

    private void receive(Packet packet) {
        long key = key(packet.from, packet.flow);
        Receiver receiver = receivers.get(key);
        if (receiver == null) {
            if (received.contains(key)) {
                Receiver.answerLateDuplicate(this, packet);
                return;
            }
            receiver = new Receiver(this, packet);
            receivers.put(key, receiver);
        }
        deliver(receiver, packet);
    }

    private void deliver(Receiver receiver, Packet packet) {
        receiver.accept(packet);
        long key = key(receiver.source, receiver.flow);
        if (receiver.isComplete() && received.add(key)) {
            receivers.remove(key);
            if (queuePairs == null && receiver.follows == Workload.NO_FLOW) {
                application.onReceived(this, receiver.source, receiver.flow);
            } else {
                queuePairs().onArrival(receiver, received, flow -> application.onReceived(this, receiver.source, flow));
            }
        }
    }

    private QueuePairs queuePairs() {
        if (queuePairs == null) {
            queuePairs = new QueuePairs();
        }
        return queuePairs;
    }

    static long key(int source, int flow) {
        return (long) source << Integer.SIZE | flow;
    }

    private void onAnswer(Packet answer) {
        Sender sender = latestSender;
        if (sender == null || sender.flow != answer.flow) {
            sender = senders.get(answer.flow);
            latestSender = sender;
        }
        if (sender != null) {
            sender.onAnswer(answer);
            if (answer.kind == Packet.LAST_ACK) {
                finish(sender);
            } else {
                offer(sender);
            }
        }
        recycle(answer);
    }

    private void finish(Sender sender) {
        if (sender.bytes == Workload.ENDLESS) {
            throw new InputException("the endless flow from host " + number + " to " + sender.target
                    + " has sent the most packets that a flow can have; set an earlier end time");
        }
        senders.remove(sender.flow);
        flowsFinished++;
        bytesFinished += sender.bytes;
        if (queuePairs != null) {
            queuePairs.onFinished(sender);
        }
        latestSender = null;
        if (senders.isEmpty()) {
            earliestTimeout = NEVER;
        }
        long time = now - sender.startedAt;
        long ideal = fabric.settings.idealTime(number, sender.target, sender.bytes);
        pe().record(fabric.metrics.completion(), time);
        pe().record(fabric.metrics.slowdown(), Math.round(100.0 * time / ideal));
        if (fabric.logsFlows) {
            log.add(sender, now);
        }
        application.onSent(this, sender.flow);
    }

    private void resume(@Nullable Sender sender) {
        if (sender != null) {
            offer(sender);
        }
    }

    private void offer(Sender sender) {
        if (!sender.awaitsTurn && sender.maySend()) {
            sender.awaitsTurn = true;
            turns.addLast(sender);
        }
    }

    private void useLink() {
        while (link.freeAt <= now && !turns.isEmpty()) {
            Sender sender = turns.removeFirst();
            sender.awaitsTurn = false;
            if (sender.maySend()) {
                sender.sendNext(turns.size() + 1);
                offer(sender);
                Sender follower = sender.follower;
                if (follower != null && sender.hasSentAllOnce()) {
                    sender.follower = null;
                    follower.heldBack = false;
                    offer(follower);
                }
            }
        }
        if (!awaitsLink && !turns.isEmpty()) {
            awaitsLink = true;
            timer(link.freeAt - now, LINK_FREE, 0);
        }
    }

    private void timer(long delay, int purpose, long subject) {
        pe().timer(delay, subject << PURPOSE_BITS | purpose);
    }

    @SuppressWarnings("ReferenceEquality")
    private void enter(Context pe) {
        // The context seldom changes, and storing a reference costs more than comparing it.
        if (context != pe) {
            context = pe;
        }
        now = pe.now();
    }
}

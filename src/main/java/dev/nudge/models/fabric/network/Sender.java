package dev.nudge.models.fabric.network;

import dev.nudge.InputException;
import dev.nudge.fabric.Balancer;
import dev.nudge.fabric.CongestionControl;
import dev.nudge.fabric.Feedback;
import dev.nudge.fabric.Flow;
import dev.nudge.models.fabric.control.Credits;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** The sending end of a flow: it cuts the bytes into packets, and sends again those that are trimmed or time out. */
final class Sender implements Flow {
    private static final int MOST_PACKETS = 1 << 30;

    /** A flow that has no credit asks again after this many timeouts. Its turn may simply be slow to come. */
    private static final int TIMEOUTS_BEFORE_ASKING = 16;

    final int flow;
    final int target;
    final long bytes;
    final long startedAt;
    long retransmitted;

    /** Whether it is in its host's queue for the link. */
    boolean awaitsTurn;

    /** The flow to the same host that it must not overtake, or {@link Workload#NO_FLOW}. */
    int follows = Workload.NO_FLOW;

    /** The flow that waits until this one has sent each of its packets once. */
    @Nullable
    Sender follower;

    /** Whether it is such a follower. */
    boolean heldBack;

    private final Host host;
    private final Fabric fabric;
    private final int mtu;
    private final int packets;
    private final int lastSize;
    private final Scoreboard scoreboard = new Scoreboard();
    private final CongestionControl control;
    private final Balancer balancer;
    private final @Nullable Credits credits;

    /** A path's entropy is its number plus this, so that two flows to one host do not take the same routes. */
    private final int firstEntropy;

    private int handle = Packet.NO_HANDLE;
    private boolean hadTimeout;
    private long backlog;
    private long inFlight;
    private long arrivedBytes;
    private long pausedUntil;
    private long timeoutAt = Node.NEVER;

    /** When it last got credit or asked for some, and how many times in a row it has asked. */
    private long creditNewsAt;

    private int requests;

    Sender(Host host, int flow, int target, long bytes) {
        this.host = host;
        this.fabric = host.fabric;
        this.flow = flow;
        this.target = target;
        this.bytes = bytes;
        FabricSettings settings = fabric.settings;
        mtu = settings.mtu();
        long size = bytes == Workload.ENDLESS ? (long) MOST_PACKETS * (mtu - Header.BYTES) : bytes;
        if (settings.packets(size) > MOST_PACKETS) {
            throw new InputException("a flow of " + bytes + " bytes from host " + host.number + " to " + target
                    + " has more than the limit of " + MOST_PACKETS + " packets");
        }
        packets = (int) settings.packets(size);
        backlog = size + (long) packets * Header.BYTES;
        lastSize = (int) (backlog - (packets - 1L) * mtu);
        firstEntropy = host.random().nextInt(Header.ENTROPIES);
        startedAt = host.now;
        creditNewsAt = host.now;
        control = settings.control().apply(this);
        balancer = settings.balancer().apply(this);
        credits = settings.credits() && control instanceof Credits granted ? granted : null;
    }

    boolean hasSentAllOnce() {
        return scoreboard.end() == packets;
    }

    boolean maySend() {
        if (backlog == 0 || heldBack || host.now < pausedUntil) {
            return false;
        }
        if (credits != null) {
            return !credits.isSpent();
        }
        return inFlight <= 0 || inFlight + size(scoreboard.next()) <= control.window();
    }

    /** Sends the next packet, when this many flows share the host's link. */
    void sendNext(int sharers) {
        int sequence = scoreboard.next();
        int size = size(sequence);
        boolean resent = scoreboard.hasLost();
        backlog -= size;
        inFlight += size;
        long pause = control.onSend(size);
        if (pause > 0) {
            pausedUntil = host.now + pause;
            host.resumeAfter(pause, flow);
        }
        // Receivers acknowledge every few packets, so the last before a wait must ask.
        boolean wantsAck = resent
                || backlog == 0
                || pause > fabric.baseRtt
                || (credits != null ? credits.isSpent() : inFlight + size >= control.window());
        int path = nextPath();
        long flags = (resent ? Header.RESENT : 0) | (wantsAck ? Header.WANTS_ACK : 0);
        long header = Header.of(target, firstEntropy + path, flags, size);
        if (handle != Packet.NO_HANDLE
                && size == mtu
                && !hadTimeout
                && sequence - scoreboard.first() < Header.SEQUENCES) {
            host.transmit(size, Header.withoutBody(header, handle, sequence), null);
        } else {
            host.transmit(size, header, newPacket(Packet.DATA, header, sequence, sharers));
        }
        scoreboard.sent(sequence, host.now, path);
        if (resent) {
            retransmitted++;
            host.pe().add(fabric.metrics.retransmissions(), 1);
        } else {
            host.packetsSent++;
        }
        if (timeoutAt == Node.NEVER) {
            timeoutAt = host.now + fabric.timeout;
            host.checkTimeoutsBy(timeoutAt);
        }
    }

    void onAnswer(Packet answer) {
        switch (answer.kind) {
            case Packet.ACK -> onAck(answer);
            case Packet.NACK -> onNack(answer);
            case Packet.GRANT -> {
                Objects.requireNonNull(credits).onGrant(answer.credit);
                creditNewsAt = host.now;
                requests = 0;
            }
            // The flow is over, and whatever it had given up as lost need not be sent.
            default -> backlog = 0;
        }
    }

    /** Gives up the packets that have gone unanswered for too long, and returns when to check again. */
    long checkTimeouts() {
        long now = host.now;
        if (now < timeoutAt) {
            return timeoutAt;
        }
        timeoutAt = credits == null ? Node.NEVER : now + fabric.timeout;
        boolean timedOut = false;
        for (int sequence = scoreboard.first(); sequence < scoreboard.end(); sequence++) {
            if (scoreboard.isInFlight(sequence)) {
                long due = scoreboard.sentAt(sequence) + fabric.timeout;
                if (due <= now) {
                    timedOut = true;
                    hadTimeout = true;
                    lose(sequence, host.feedback.ofTimeout(size(sequence), scoreboard.path(sequence)));
                } else {
                    timeoutAt = Math.min(timeoutAt, due);
                }
            }
        }
        if (credits != null && credits.isSpent() && backlog > 0) {
            askForCredit(timedOut);
        }
        return timeoutAt;
    }

    /** The receiver may not know that the flow needs credit, or its last grant may have been dropped. */
    private void askForCredit(boolean timedOut) {
        long waited = host.now - creditNewsAt;
        if (timedOut ? waited >= fabric.baseRtt : (waited >> requests) / TIMEOUTS_BEFORE_ASKING >= fabric.timeout) {
            creditNewsAt = host.now;
            requests += timedOut ? 0 : 1;
            long header = Header.of(target, firstEntropy + nextPath(), Header.PRIORITY, Header.BYTES);
            host.sendControl(newPacket(Packet.REQUEST, header, 0, 1));
        }
    }

    private void onAck(Packet ack) {
        long arrived = Math.max(0, ack.arrivedBytes - arrivedBytes);
        handle = ack.handle;
        arrivedBytes += arrived;
        inFlight -= arrived;
        int sequence = ack.sequence;
        boolean sameCopy =
                scoreboard.isInFlight(sequence) && scoreboard.sends(sequence) == (ack.has(Header.RESENT) ? 2 : 1);
        long rtt = sameCopy ? host.now - scoreboard.sentAt(sequence) : -1;
        while (scoreboard.first() < ack.firstMissing) {
            acknowledge(scoreboard.first());
            scoreboard.removeFirst();
        }
        for (long bits = ack.arrived; bits != 0; bits &= bits - 1) {
            acknowledge(ack.arrivedFrom + Long.numberOfTrailingZeros(bits));
        }
        tell(host.feedback.ofAnswer(Feedback.Kind.ACK, arrived, rtt, ack, pathOf(ack)));
    }

    private void onNack(Packet nack) {
        int sequence = nack.sequence;
        if (scoreboard.isInFlight(sequence)) {
            boolean sameCopy = nack.has(Header.RESENT) == scoreboard.sends(sequence) > 1;
            long rtt = sameCopy ? host.now - scoreboard.sentAt(sequence) : -1;
            lose(sequence, host.feedback.ofAnswer(Feedback.Kind.TRIM, size(sequence), rtt, nack, pathOf(nack)));
        }
    }

    private void acknowledge(int sequence) {
        if (scoreboard.acknowledge(sequence)) {
            // It has left the bytes in flight twice: as lost, and as arrived.
            inFlight += size(sequence);
            backlog -= size(sequence);
        }
    }

    private void lose(int sequence, Feedback feedback) {
        scoreboard.lose(sequence);
        inFlight -= size(sequence);
        backlog += size(sequence);
        tell(feedback);
    }

    private void tell(Feedback feedback) {
        balancer.onFeedback(feedback);
        control.onFeedback(feedback);
    }

    private int nextPath() {
        int path = balancer.nextPath();
        if (path < 0 || path >= paths()) {
            throw new IllegalStateException(balancer.getClass().getName() + " chose path " + path
                    + ", but the paths are 0 to " + (paths() - 1));
        }
        return path;
    }

    private int pathOf(Packet answer) {
        return (Header.entropy(answer.header) - firstEntropy) & (Header.ENTROPIES - 1);
    }

    private Packet newPacket(int kind, long header, int sequence, int sharers) {
        Packet packet = host.newPacket(kind, flow, header);
        packet.sequence = sequence;
        packet.afterTimeout = hadTimeout;
        packet.packets = packets;
        packet.follows = follows;
        packet.credit = credits == null ? 0 : credits.demand(sharers);
        return packet;
    }

    private int size(int sequence) {
        return sequence == packets - 1 ? lastSize : mtu;
    }

    @Override
    public long now() {
        return host.now;
    }

    @Override
    public long inFlight() {
        return Math.max(0, inFlight);
    }

    @Override
    public long backlog() {
        return backlog;
    }

    @Override
    public int mtu() {
        return mtu;
    }

    @Override
    public double rate() {
        return fabric.settings.rate();
    }

    @Override
    public long baseRtt() {
        return fabric.baseRtt;
    }

    @Override
    public long initialWindow() {
        return fabric.initialWindow;
    }

    @Override
    public boolean trimming() {
        return fabric.settings.trimming();
    }

    @Override
    public int paths() {
        return fabric.settings.paths();
    }

    @Override
    public RandomGenerator random() {
        return host.random();
    }
}

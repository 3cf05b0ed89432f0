package dev.nudge.models.fabric.network;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The receiving end of a flow: it takes packets in any order, counts each once, and answers. */
final class Receiver {
    /** Without another reason, it acknowledges after this many bytes. */
    private static final int BYTES_PER_ACK = 16_384;

    final int source;
    final int flow;
    final int follows;

    /** Null unless receivers grant credit. */
    private final CreditPacer.@Nullable Account account;

    private final Host host;
    private final int packets;

    /** A bit for each packet that has arrived, from the word that holds {@link #firstMissing}. */
    private long[] arrived = new long[2];

    private int firstMissing;
    private int outOfOrder;
    private long arrivedBytes;
    private long unacknowledged;

    /** A packet that asks for an acknowledgement gets another once all the gaps are filled. */
    private boolean owesAck;

    private final int handle;

    /**
     * No bare header that is under way has a lower sequence number. After a timeout one could be a stale copy, which may
     * arrive at any time. The sender then sends no more of them, this stays as it is, and the handle is never reused.
     */
    private int leastBare;

    private boolean sawTimeout;

    Receiver(Host host, Packet first) {
        this.host = host;
        source = first.from;
        flow = first.flow;
        follows = first.follows;
        packets = first.packets;
        account = host.pacer == null ? null : host.pacer.open(source, flow);
        // A packet that asks for credit needs a body.
        handle = account == null ? host.handles.open(this) : Packet.NO_HANDLE;
    }

    /** Answers a packet of a flow that has arrived whole, since the last acknowledgement may have been dropped. */
    static void answerLateDuplicate(Host host, Packet packet) {
        packet.turnInto(Packet.LAST_ACK);
        host.sendControl(packet);
    }

    boolean isComplete() {
        return firstMissing == packets;
    }

    /** The bytes that have arrived, without their headers. */
    long delivered() {
        return arrivedBytes - ((long) firstMissing + outOfOrder) * Header.BYTES;
    }

    /** The packet that a bare header stands for. */
    Packet expand(long header) {
        Packet packet = host.newPacket(Packet.DATA, flow, Header.withBody(header, host.fabric.mtu));
        packet.from = source;
        packet.sequence = Header.sequence(header, leastBare);
        packet.afterTimeout = false;
        return packet;
    }

    void accept(Packet packet) {
        sawTimeout |= packet.afterTimeout;
        if (account != null) {
            account.onPacket(packet);
        }
        if (packet.kind == Packet.REQUEST) {
            host.recycle(packet);
        } else if (has(packet.sequence)) {
            acknowledge(packet, false);
        } else if (packet.isTrimmed()) {
            packet.turnInto(Packet.NACK);
            host.sendControl(packet);
        } else {
            acceptData(packet);
        }
    }

    private void acceptData(Packet packet) {
        int size = Header.size(packet.header, host.fabric.mtu);
        boolean urgent = packet.has(Header.MARKED | Header.WANTS_ACK);
        boolean isFirst = arrivedBytes == 0;
        arrivedBytes += size;
        unacknowledged += size;
        add(packet.sequence);
        if (!sawTimeout) {
            leastBare = firstMissing;
            if (isComplete() && handle != Packet.NO_HANDLE) {
                host.handles.close(handle);
            }
        }
        owesAck |= packet.has(Header.WANTS_ACK);
        boolean settled = owesAck && outOfOrder == 0;
        owesAck &= !settled;
        if (urgent || isFirst || settled || unacknowledged >= BYTES_PER_ACK || isComplete()) {
            acknowledge(packet, urgent);
        } else {
            host.recycle(packet);
        }
    }

    /** The acknowledgement lists the packets from this one on, or else those up to it. */
    private void acknowledge(Packet packet, boolean listsLater) {
        int from = Math.max(firstMissing, listsLater ? packet.sequence : packet.sequence - (Long.SIZE - 1));
        int word = wordOf(from);
        packet.arrived = word(word) >>> from | word(word + 1) << 1 << ~from;
        packet.arrivedFrom = from;
        packet.firstMissing = firstMissing;
        packet.arrivedBytes = arrivedBytes;
        packet.handle = handle;
        packet.turnInto(isComplete() ? Packet.LAST_ACK : Packet.ACK);
        unacknowledged = 0;
        host.sendControl(packet);
    }

    private void add(int sequence) {
        int word = wordOf(sequence);
        if (word >= arrived.length) {
            arrived = Arrays.copyOf(arrived, 2 * word);
        }
        arrived[word] |= 1L << sequence;
        outOfOrder++;
        while ((arrived[0] >>> firstMissing & 1) != 0) {
            outOfOrder--;
            if (++firstMissing % Long.SIZE == 0) {
                System.arraycopy(arrived, 1, arrived, 0, arrived.length - 1);
                arrived[arrived.length - 1] = 0;
            }
        }
    }

    private boolean has(int sequence) {
        return sequence < firstMissing || (word(wordOf(sequence)) >>> sequence & 1) != 0;
    }

    private int wordOf(int sequence) {
        return sequence / Long.SIZE - firstMissing / Long.SIZE;
    }

    private long word(int word) {
        return word < arrived.length ? arrived[word] : 0;
    }
}

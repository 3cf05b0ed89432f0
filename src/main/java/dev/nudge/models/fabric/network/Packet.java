package dev.nudge.models.fabric.network;

import java.util.List;

/**
 * A packet with more to say than fits in its {@link Header}. It belongs to the device that holds it. Hosts reuse those that
 * they receive, so that steady traffic allocates little.
 */
final class Packet {
    // From a sender: data, which may have been trimmed, and a plea for credit.
    static final int DATA = 0;
    static final int REQUEST = 1;

    // From a receiver: an acknowledgement, the one that ends a flow, the answer to a trimmed packet, and credit.
    static final int ACK = 2;
    static final int LAST_ACK = 3;
    static final int NACK = 4;
    static final int GRANT = 5;

    static final int NO_HANDLE = -1;

    long header;
    int kind;
    int from;

    /** Unique among the flows of one sender. */
    int flow;

    /** The number of the data packet within its flow, which an answer keeps. */
    int sequence;

    /** From a sender: how many packets the flow has. */
    int packets;

    /** From a sender: the flow that must be handed to the application before this one, or {@link Workload#NO_FLOW}. */
    int follows;

    /** From a sender: whether the flow has had a timeout, so that two copies of a packet may be under way. */
    boolean afterTimeout;

    /** The total credit that a sender asks for, or that a receiver grants. */
    long credit;

    /** In an acknowledgement: what bare headers are to call the flow, or {@link #NO_HANDLE}. */
    int handle;

    /** In an acknowledgement: every packet before this has arrived. */
    int firstMissing;

    /** In an acknowledgement: a bit for each of the 64 packets from {@link #arrivedFrom}. */
    long arrived;

    int arrivedFrom;

    /** In an acknowledgement: the size of all that has arrived. */
    long arrivedBytes;

    boolean has(long flag) {
        return Header.has(header, flag);
    }

    boolean isTrimmed() {
        return kind == DATA && has(Header.PRIORITY);
    }

    /** Makes this a control packet that goes back the way it came. */
    void turnInto(int answer) {
        int receiver = Header.target(header);
        header = Header.answering(header, from);
        from = receiver;
        kind = answer;
    }

    @Override
    public String toString() {
        String name =
                List.of("data", "request", "ack", "last ack", "nack", "grant").get(kind);
        return name + " of flow " + flow + " from host " + from;
    }
}

package dev.nudge.models.fabric.network;

import dev.nudge.fabric.Feedback;

/** The {@link Feedback} that a host is passing to one of its flows. There is one to a host, which is filled in anew. */
final class ReusedFeedback implements Feedback {
    private static final Kind[] KINDS = Kind.values();

    private int kind;
    private long bytes;
    private long rtt;
    private boolean marked;
    private boolean lastHop;
    private int path;

    ReusedFeedback ofAnswer(Kind kind, long bytes, long rtt, Packet answer, int path) {
        return set(
                kind,
                bytes,
                rtt,
                answer.has(Header.MARKED),
                kind == Kind.TRIM && answer.has(Header.TRIMMED_AT_LAST_HOP),
                path);
    }

    ReusedFeedback ofTimeout(long bytes, int path) {
        return set(Kind.TIMEOUT, bytes, -1, false, false, path);
    }

    @Override
    public Kind kind() {
        return KINDS[kind];
    }

    @Override
    public long bytes() {
        return bytes;
    }

    @Override
    public long rtt() {
        return rtt;
    }

    @Override
    public boolean marked() {
        return marked;
    }

    @Override
    public boolean lastHop() {
        return lastHop;
    }

    @Override
    public int path() {
        return path;
    }

    @SuppressWarnings("EnumOrdinal")
    private ReusedFeedback set(Kind kind, long bytes, long rtt, boolean marked, boolean lastHop, int path) {
        this.kind = kind.ordinal();
        this.bytes = bytes;
        this.rtt = rtt;
        this.marked = marked;
        this.lastHop = lastHop;
        this.path = path;
        return this;
    }
}

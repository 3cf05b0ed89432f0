package dev.nudge.engine.spec;

import dev.nudge.Network;

/** A declared network. */
public final class NetworkSpec<T> implements Network<T>, Connection {
    private final Members members;
    private final long latency;
    private final int port;
    private final int first;
    private int size;

    NetworkSpec(Members members, long latency, int port) {
        this.members = members;
        this.latency = latency;
        this.port = port;
        this.first = members.first();
        this.size = members.size();
    }

    @Override
    public Members members() {
        return members;
    }

    @Override
    public long latency() {
        return latency;
    }

    @Override
    public int port() {
        return port;
    }

    @Override
    public String description() {
        return "the network of \"" + members.name() + "\"";
    }

    /** The id of the member at address 0. */
    public int first() {
        return first;
    }

    /** The number of members; none once the network's phase is over. */
    public int size() {
        return size;
    }

    public boolean joins(int pe) {
        return Integer.compareUnsigned(pe - first, size) < 0;
    }

    void retire() {
        size = 0;
    }
}

package dev.nudge.models.fabric.network;

import dev.nudge.Context;
import dev.nudge.models.fabric.topology.Tier;
import org.jspecify.annotations.Nullable;

/** The sending end of a link. It carries a packet at a time. */
sealed class Transmitter permits Port {
    final Fabric fabric;

    /** When all that it has been given will have been sent. */
    long freeAt;

    long bytes;

    private final int peer;
    private final long extraLatency;
    private final double byteTime;

    /** {@code latency} runs from the end of a packet's sending until the peer acts on it. */
    Transmitter(Fabric fabric, int peer, long latency, double gbps) {
        this.fabric = fabric;
        this.peer = peer;
        this.extraLatency = latency - fabric.packets.latency();
        this.byteTime = Tier.byteTime(gbps);
    }

    /** The time that some bytes take to send, rounded up. */
    final long timeFor(long size) {
        return (long) Math.ceil(size * byteTime);
    }

    /**
     * Sends a packet from {@code start}, which may be past so long as the end is not. Returns the delay of its arrival
     * beyond the lookahead.
     */
    final long send(Context pe, long now, long start, int size, long header, @Nullable Packet body) {
        freeAt = start + timeFor(size);
        bytes += size;
        long delay = freeAt - now + extraLatency;
        if (body == null) {
            pe.send(fabric.headers, peer, header, delay);
        } else {
            pe.send(fabric.packets, peer, body, delay);
        }
        return delay;
    }

    final double busyTime() {
        return bytes * byteTime;
    }

    Load load() {
        return new Load(bytes, busyTime(), 0, 0, 0, 0);
    }
}

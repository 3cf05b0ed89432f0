package dev.nudge.models.fabric.network;

import dev.nudge.Context;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A switch's output port: a queue of data, which marks and then trims or drops as it fills, and priority for all else.
 *
 * <p>It needs no event for each departure. A control packet waits only for what is already being sent, so it is sent on
 * as it arrives, with the right delay. Data is sent on in arrears by {@link #catchUp}, which gives the same times as
 * long as it is called before each arrival and no later than the {@link #deadline}.
 */
final class Port extends Transmitter {
    /** What many ports have in common. Sizes are in bytes. */
    record Buffer(long markFrom, long markAll, long capacity, boolean lastHop) {}

    /** Whether its switch has it on the list of ports to catch up. */
    boolean listed;

    private final Buffer buffer;

    /** A ring. A packet's body, if it has one, is at the same place in {@link #bodies}. */
    private long[] headers = new long[8];

    private @Nullable Packet[] bodies = new Packet[8];
    private int head;
    private int count;
    private long queuedBytes;

    /** The latest data to be sent, which takes up room until it has gone. */
    private int sendingBytes;

    private long sendingUntil;

    private long deepestQueue;
    private long marked;
    private long trimmed;
    private long dropped;

    Port(Fabric fabric, int peer, long latency, double gbps, Buffer buffer) {
        super(fabric, peer, latency, gbps);
        this.buffer = buffer;
    }

    long queuedBytes() {
        return queuedBytes;
    }

    boolean isEmpty() {
        return count == 0;
    }

    /** When the first packet of the queue will have been sent, if no control packet comes first. */
    long deadline() {
        return freeAt + timeFor(size(headers[head]));
    }

    void accept(Context pe, long now, long header, @Nullable Packet body) {
        catchUp(pe, now);
        if (Header.has(header, Header.PRIORITY)) {
            sendControl(pe, now, header, body);
            return;
        }
        long excess = queuedBytes + (sendingUntil > now ? sendingBytes : 0) + size(header) - buffer.capacity;
        if (excess > 0 && freeAt > now && !makesRoom(pe, now, excess)) {
            reject(pe, now, header, body);
            return;
        }
        pe.record(fabric.metrics.queueing(), Math.max(0, freeAt - now) + timeFor(queuedBytes));
        if (freeAt <= now) {
            sendData(pe, now, now, header, body);
        } else {
            enqueue(header, body);
        }
    }

    /** Sends on the data whose turn has come. */
    void catchUp(Context pe, long now) {
        while (count > 0 && freeAt <= now) {
            long header = headers[head];
            Packet body = bodyAt(head);
            // Going back to the start when empty keeps a quiet port within one cache line.
            head = --count == 0 ? 0 : (head + 1) & (headers.length - 1);
            if (queuedBytes > buffer.markFrom && marks(pe)) {
                marked++;
                header = flag(header, body, Header.MARKED);
            }
            queuedBytes -= size(header);
            sendData(pe, now, freeAt, header, body);
        }
    }

    @Override
    Load load() {
        return new Load(bytes, busyTime(), deepestQueue, marked, trimmed, dropped);
    }

    private boolean marks(Context pe) {
        return queuedBytes > buffer.markAll || pe.random().nextLong(buffer.markFrom, buffer.markAll) < queuedBytes;
    }

    private void enqueue(long header, @Nullable Packet body) {
        if (count == headers.length) {
            grow();
        }
        int tail = (head + count++) & (headers.length - 1);
        headers[tail] = header;
        if (body != null) {
            bodies[tail] = body;
        }
        queuedBytes += size(header);
        deepestQueue = Math.max(deepestQueue, queuedBytes);
    }

    private void grow() {
        headers = Arrays.copyOf(headers, 2 * count);
        bodies = Arrays.copyOf(bodies, 2 * count);
        System.arraycopy(headers, 0, headers, count, head);
        System.arraycopy(bodies, 0, bodies, count, head);
    }

    /**
     * Half the time, the last packet of a full queue gives way to the new one. Otherwise a sender whose packets always
     * came just after a departure would never lose any. The first packet stays, since the deadline rests on it.
     */
    private boolean makesRoom(Context pe, long now, long excess) {
        int last = (head + count - 1) & (headers.length - 1);
        if (count < 2 || size(headers[last]) < excess || pe.random().nextBoolean()) {
            return false;
        }
        count--;
        queuedBytes -= size(headers[last]);
        reject(pe, now, headers[last], bodyAt(last));
        return true;
    }

    private void reject(Context pe, long now, long header, @Nullable Packet body) {
        if (!fabric.settings.trimming()) {
            drop(pe);
            return;
        }
        trimmed++;
        pe.add(fabric.metrics.trims(), 1);
        long flags = Header.PRIORITY | (buffer.lastHop ? Header.TRIMMED_AT_LAST_HOP : 0);
        sendControl(pe, now, flag(header, body, flags), body);
    }

    private void sendData(Context pe, long now, long start, long header, @Nullable Packet body) {
        sendingBytes = size(header);
        send(pe, now, start, sendingBytes, header, body);
        sendingUntil = freeAt;
    }

    /** Control packets have a buffer of their own, of twice the capacity. */
    private void sendControl(Context pe, long now, long header, @Nullable Packet body) {
        if (freeAt - Math.max(now, sendingUntil) >= timeFor(2 * buffer.capacity)) {
            drop(pe);
            return;
        }
        int endedFlow = buffer.lastHop && body != null && body.kind == Packet.LAST_ACK ? body.flow : -1;
        long delay = send(pe, now, Math.max(now, freeAt), Header.BYTES, header, body);
        if (endedFlow >= 0) {
            fabric.workload.beforeSent(fabric, pe, endedFlow, delay);
        }
    }

    private void drop(Context pe) {
        dropped++;
        pe.add(fabric.metrics.drops(), 1);
    }

    private @Nullable Packet bodyAt(int place) {
        return Header.has(headers[place], Header.HAS_BODY) ? bodies[place] : null;
    }

    private int size(long header) {
        return Header.size(header, fabric.mtu);
    }

    private static long flag(long header, @Nullable Packet body, long flags) {
        if (body != null) {
            body.header = header | flags;
        }
        return header | flags;
    }
}

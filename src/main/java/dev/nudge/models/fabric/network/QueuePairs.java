package dev.nudge.models.fabric.network;

import java.util.function.IntConsumer;
import org.agrona.collections.Int2ObjectHashMap;
import org.agrona.collections.Long2LongHashMap;
import org.agrona.collections.LongHashSet;

/**
 * Keeps the messages between one host and each of its peers in order, as an RDMA queue pair does. Each is a flow, which
 * starts when the one before has sent each of its packets once. Packets overtake each other, so the receiving end holds a
 * message until those before it have arrived too.
 */
final class QueuePairs {
    /** By target, the last flow sent, until it has finished. */
    private final Int2ObjectHashMap<Sender> last = new Int2ObjectHashMap<>();

    /** By target, the number of the last flow sent. It may have finished while one before it has not. */
    private final Long2LongHashMap lastNumber = new Long2LongHashMap(Workload.NO_FLOW);

    /** By the key of a flow that is yet to be handed over: the one after it, which has arrived. */
    private final Long2LongHashMap waiting = new Long2LongHashMap(Workload.NO_FLOW);

    /** The keys of the flows that wait. */
    private final LongHashSet held = new LongHashSet();

    /** Puts a new flow behind the last one to its target. */
    void append(Sender sender) {
        sender.follows = (int) lastNumber.put(sender.target, sender.flow);
        Sender before = last.put(sender.target, sender);
        if (before != null && !before.hasSentAllOnce()) {
            before.follower = sender;
            sender.heldBack = true;
        }
    }

    void onFinished(Sender sender) {
        last.remove(sender.target, sender);
    }

    /** Takes a flow that has arrived whole, and hands over those that are now in order. */
    void onArrival(Receiver receiver, LongHashSet arrived, IntConsumer application) {
        int source = receiver.source;
        long before = Host.key(source, receiver.follows);
        if (receiver.follows != Workload.NO_FLOW && (!arrived.contains(before) || held.contains(before))) {
            waiting.put(before, receiver.flow);
            held.add(Host.key(source, receiver.flow));
            return;
        }
        for (int flow = receiver.flow; flow != Workload.NO_FLOW; flow = (int) waiting.remove(Host.key(source, flow))) {
            held.remove(Host.key(source, flow));
            application.accept(flow);
        }
    }
}

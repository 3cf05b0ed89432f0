package dev.nudge.engine.protocol;

import dev.nudge.engine.exchange.ring.Outbox;
import dev.nudge.engine.run.result.Counter;

/**
 * The textbook protocol: after each event, and whenever its own bounds rise, a logical process sends its earliest output
 * time down each channel, queued like any other message. On a network's channels it does so once per slice of work.
 *
 * <p>With cancellation (Preiss, Loucks, MacIntyre and Field), a null that still waits in the queue is cancelled by the
 * next thing sent on its channel, which implies a later bound. A content message raises a link's bound, so a null goes with it.
 */
final class NullMessages implements Synchroniser {
    private final ProtocolContext context;
    private final OutgoingBound[] outgoingBounds;
    private final boolean cancelling;

    NullMessages(ProtocolContext context, boolean cancelling) {
        this.context = context;
        this.outgoingBounds = OutgoingBound.allOf(context);
        this.cancelling = cancelling;
        OutgoingBound.onProgress(outgoingBounds, (outgoing, pe) -> sendNull(outgoing));
    }

    @Override
    public void publishBounds() {
        for (OutgoingBound outgoing : outgoingBounds) {
            sendNull(outgoing);
        }
    }

    private void sendNull(OutgoingBound outgoing) {
        if (outgoing.isStale()) {
            outgoing.compute();
        }
        Outbox outbox = context.endpoints().outbox(outgoing.reader);
        // Nulls wait for room in a full ring, or they could pile up without limit.
        if (outgoing.bound > outgoing.published && !outbox.isBackedUp()) {
            if (cancelling && outgoing.lastNull >= 0 && outbox.cancel(outgoing.lastNull)) {
                context.counts().increment(Counter.NULLS_CANCELLED);
            }
            outgoing.lastNull = context.endpoints().sendNull(outgoing.reader, outgoing.channel, outgoing.bound);
            outgoing.published = outgoing.bound;
        }
    }
}

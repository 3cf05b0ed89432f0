package dev.nudge.engine.protocol;

/**
 * The policy of Bailey and Pagels's Poker simulator (their Appendix A). A PE pokes every outgoing channel after each
 * read, before a multi-read sleeps, and on finishing, and skips a poke that would not raise the slot. A handler's event
 * counts as a read. A network's channels are poked once per slice of work.
 */
final class EagerPokes extends Pokes {
    EagerPokes(ProtocolContext context) {
        super(context);
        OutgoingBound.onProgress(outgoingBounds, this::consider);
    }

    /** A poke wakes a multi-read, which passes on what it has learnt and sleeps again. A named read sends no poke. */
    @Override
    public void publishBounds() {
        for (OutgoingBound outgoing : outgoingBounds) {
            boolean inNamedRead = outgoing.output.writer().isLoneNamedReader()
                    && !outgoing.output.channel().isNetwork();
            if (!inNamedRead && outgoing.isStale() && outgoing.output.bound() > outgoing.bound) {
                consider(outgoing, outgoing.attributedPe());
            } else {
                outgoing.poke();
            }
        }
    }
}

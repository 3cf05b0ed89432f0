package dev.nudge.engine.protocol;

import dev.nudge.engine.exchange.shared.Slots;
import dev.nudge.engine.kernel.InputChannel;

/**
 * Chandy and Misra's null messages as timestamps in shared memory. A later poke overwrites an earlier one, so they never
 * queue. A writer pokes once per slice of work, and only where that raises the slot.
 */
sealed class Pokes implements Synchroniser permits EagerPokes, Appointments {
    final ProtocolContext context;
    final InputChannel[] inputs;
    final OutgoingBound[] outgoingBounds;

    private final Slots slots;
    private final boolean prefetches;

    Pokes(ProtocolContext context) {
        this.context = context;
        this.inputs = context.inputs().toArray(new InputChannel[0]);
        this.outgoingBounds = OutgoingBound.allOf(context);
        this.slots = context.exchange().pokes();
        this.prefetches = context.layout().workers() > 1
                && inputs.length >= context.exchange().fewestToPrefetch();
    }

    @Override
    public boolean readBounds() {
        if (prefetches) {
            for (InputChannel input : inputs) {
                slots.prefetch(input.channel().id());
            }
        }
        boolean rose = false;
        for (InputChannel input : inputs) {
            rose |= input.raise(slots.getAcquire(input.channel().id()));
        }
        return rose;
    }

    @Override
    public void publishBounds() {
        for (OutgoingBound outgoing : outgoingBounds) {
            if (outgoing.isStale()) {
                consider(outgoing, outgoing.attributedPe());
            } else {
                outgoing.poke();
            }
        }
    }

    final void consider(OutgoingBound outgoing, int pe) {
        outgoing.compute();
        context.pokeCounts().considered(pe, outgoing.poke());
    }
}

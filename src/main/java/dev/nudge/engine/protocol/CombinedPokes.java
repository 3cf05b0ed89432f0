package dev.nudge.engine.protocol;

import dev.nudge.engine.exchange.shared.BoundTree;
import dev.nudge.engine.kernel.InputChannel;
import dev.nudge.engine.plan.Channel;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;
import dev.nudge.engine.spec.Time;
import java.util.Objects;

/**
 * Pokes for a network that spans many workers. Each worker has one bound for all its readers, and reads only the least of
 * everybody's, from a {@link BoundTree}.
 *
 * <p>Bounds are rounded down to a grid. Every new bound sends a batch to each worker that there are messages for, and every
 * rise of the least is read by all, so the grid keeps both to a few in a lookahead.
 */
final class CombinedPokes implements Synchroniser {
    /** With two steps, a worker can be half a lookahead late without holding up the others. */
    private static final Threshold STEPS_PER_LOOKAHEAD = new Threshold("steps of a combined bound", 2, 1);

    private final ProtocolContext context;
    private final InputChannel input;
    private final OutgoingBound outgoing;
    private final BoundTree tree;
    private final int leaf;
    private final long step;

    /** The context has the two ends of one channel, which has a leaf. */
    CombinedPokes(ProtocolContext context, Settings settings) {
        this.context = context;
        this.input = context.inputs().getFirst();
        this.outgoing = OutgoingBound.allOf(context)[0];
        Channel.Leaf place = Objects.requireNonNull(input.channel().leaf());
        this.tree = context.exchange().treeOf(place);
        this.leaf = place.index();
        // Workers that share cores pay a context switch for each step, and gain nothing from slack.
        long steps = context.oversubscribed() ? 1 : STEPS_PER_LOOKAHEAD.in(settings);
        this.step = Math.max(1, input.channel().lookahead() / steps);
    }

    @Override
    public boolean readBounds() {
        return input.raise(tree.least());
    }

    @Override
    public void publishBounds() {
        boolean stale = outgoing.isStale();
        if (stale) {
            outgoing.compute();
        }
        long before = outgoing.published;
        long wanted = outgoing.bound == Time.NEVER ? Time.NEVER : outgoing.bound - outgoing.bound % step;
        if (wanted > before) {
            outgoing.published = context.endpoints().poke(tree, leaf, before, wanted);
        }
        if (stale) {
            context.pokeCounts().considered(outgoing.attributedPe(), outgoing.published > before);
        }
    }
}

package dev.nudge.engine.protocol;

import dev.nudge.engine.kernel.OutputChannel;
import dev.nudge.engine.kernel.Partition;
import dev.nudge.engine.run.result.Counter;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** What a writer has worked out about one channel, and how much of that it has published. */
final class OutgoingBound {
    final int channel;
    final int reader;
    final OutputChannel output;

    /** The best bound computed. */
    long bound;

    /** The best bound published, which lags while a full ring holds back messages that it would cover. */
    long published;

    /** The position in the ring of the last null message, or -1. */
    long lastNull = -1;

    private final ProtocolContext context;
    private long version = -1;

    private OutgoingBound(ProtocolContext context, OutputChannel output) {
        this.context = context;
        this.output = output;
        this.channel = output.channel().id();
        this.reader = output.channel().to();
    }

    static OutgoingBound[] allOf(ProtocolContext context) {
        return context.outputs().stream()
                .map(output -> new OutgoingBound(context, output))
                .toArray(OutgoingBound[]::new);
    }

    /**
     * Has each partition call an action after every event, with the PE responsible, for each of its link channels. A
     * network's channels are left out: there is one to every other worker, and each covers all of this worker's partitions.
     */
    static void onProgress(OutgoingBound[] outgoingBounds, ObjIntConsumer<OutgoingBound> action) {
        IdentityHashMap<Partition, List<OutgoingBound>> byWriter = new IdentityHashMap<>();
        for (OutgoingBound outgoing : outgoingBounds) {
            if (!outgoing.output.channel().isNetwork()) {
                byWriter.computeIfAbsent(outgoing.output.writer(), _ -> new ArrayList<>())
                        .add(outgoing);
            }
        }
        byWriter.forEach((writer, own) -> writer.listen(pe -> own.forEach(outgoing -> action.accept(outgoing, pe))));
    }

    /** Whether the writers have changed since the bound was computed. */
    boolean isStale() {
        return output.version() != version;
    }

    void compute() {
        version = output.version();
        bound = Math.max(bound, output.bound());
        context.counts().increment(Counter.BOUNDS_COMPUTED);
    }

    /** Writes the bound to the channel's slot, as far as it is true yet. Returns whether the slot rose. */
    boolean poke() {
        if (published == bound
                || !context.endpoints().poke(reader, context.exchange().pokes(), channel, bound)) {
            return false;
        }
        published = Math.min(bound, context.endpoints().outbox(reader).earliestHeld());
        return true;
    }

    /** The PE that a bound is put down to when no one event caused it. */
    int attributedPe() {
        return output.writer().firstPe();
    }
}

package dev.nudge.engine.protocol;

import dev.nudge.Link;
import dev.nudge.engine.exchange.shared.Slots;
import dev.nudge.engine.kernel.InputChannel;
import dev.nudge.engine.kernel.Partition;
import dev.nudge.engine.run.result.Counter;
import dev.nudge.engine.spec.Time;
import java.util.Arrays;

/**
 * Nicol and Reynolds's reader-active protocol. A writer computes no bound until it is asked. A reader asks only its
 * effective source set, and a little before it reaches the appointment that it has. A writer that cannot grant all that
 * was asked grants what it can, and asks its own sources for the rest.
 *
 * <p>A sampled link (SRADS) is asked only when its reader samples, and the answer stands as an appointment, so samples
 * up to that time ask nothing.
 */
final class Appointments extends Pokes {
    private final Slots requests;
    private final int firstPartition;

    /** By partition: the output time that the least of its unmet requests calls for. */
    private final long[] demanded;

    /** By outgoing bound: the request last seen. */
    private final long[] asked;

    Appointments(ProtocolContext context) {
        super(context);
        requests = context.exchange().requests();
        firstPartition = context.partitions().getFirst().id();
        demanded = new long[context.partitions().size()];
        asked = new long[outgoingBounds.length];
    }

    @Override
    public boolean readBounds() {
        boolean rose = super.readBounds();
        for (int i = 0; i < outgoingBounds.length; i++) {
            long request = requests.getAcquire(outgoingBounds[i].channel);
            rose |= request > asked[i];
            asked[i] = request;
        }
        return rose;
    }

    @Override
    public void publishBounds() {
        Arrays.fill(demanded, Time.NEVER);
        for (int i = 0; i < outgoingBounds.length; i++) {
            answer(outgoingBounds[i], asked[i]);
        }
        for (InputChannel input : inputs) {
            request(input);
        }
    }

    private void answer(OutgoingBound outgoing, long request) {
        if (outgoing.bound < request && outgoing.isStale()) {
            outgoing.compute();
        }
        outgoing.poke();
        if (outgoing.bound < request) {
            long needed = Math.max(1, request - outgoing.output.lookahead());
            for (int writer : outgoing.output.channel().writers()) {
                demanded[writer - firstPartition] = Math.min(demanded[writer - firstPartition], needed);
            }
        }
    }

    private void request(InputChannel input) {
        boolean sampled = input.channel().sync() == Link.Sync.SAMPLED;
        long ahead = sampled ? 1 : 1 + input.channel().lookahead() / 2;
        long wanted = Time.NEVER;
        for (Partition reader : input.readers()) {
            if (reader.listensTo(input)) {
                wanted = Math.min(wanted, Time.plus(reader.nextTime(), ahead));
                wanted = Math.min(wanted, sampled ? Time.NEVER : demanded[reader.id() - firstPartition]);
            }
        }
        if (wanted != Time.NEVER
                && wanted > input.bound()
                && context.endpoints()
                        .raise(input.channel().from(), requests, input.channel().id(), wanted)) {
            context.counts().increment(Counter.APPOINTMENT_REQUESTS);
        }
    }
}

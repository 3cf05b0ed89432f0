package dev.nudge.protocol;

import dev.nudge.Link;
import dev.nudge.blueprint.Time;
import dev.nudge.exchange.Slots;
import dev.nudge.kernel.Inlet;
import dev.nudge.kernel.Partition;
import dev.nudge.run.Counter;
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

    /** By voice: the request last seen. */
    private final long[] asked;

    Appointments(Site site) {
        super(site);
        requests = site.exchange().requests();
        firstPartition = site.partitions().getFirst().id();
        demanded = new long[site.partitions().size()];
        asked = new long[voices.length];
    }

    @Override
    public boolean listen() {
        boolean heard = super.listen();
        for (int i = 0; i < voices.length; i++) {
            long request = requests.getAcquire(voices[i].channel);
            heard |= request > asked[i];
            asked[i] = request;
        }
        return heard;
    }

    @Override
    public void speak() {
        Arrays.fill(demanded, Time.NEVER);
        for (int i = 0; i < voices.length; i++) {
            answer(voices[i], asked[i]);
        }
        for (Inlet inlet : inlets) {
            request(inlet);
        }
    }

    private void answer(Voice voice, long request) {
        if (voice.bound < request && voice.isStale()) {
            voice.compute();
        }
        voice.poke();
        if (voice.bound < request) {
            long needed = Math.max(1, request - voice.outlet.lookahead());
            for (int writer : voice.outlet.channel().writers()) {
                demanded[writer - firstPartition] = Math.min(demanded[writer - firstPartition], needed);
            }
        }
    }

    private void request(Inlet inlet) {
        boolean sampled = inlet.channel().sync() == Link.Sync.SAMPLED;
        long ahead = sampled ? 1 : 1 + inlet.channel().lookahead() / 2;
        long wanted = Time.NEVER;
        for (Partition reader : inlet.readers()) {
            if (reader.listensTo(inlet)) {
                wanted = Math.min(wanted, Time.plus(reader.nextTime(), ahead));
                wanted = Math.min(wanted, sampled ? Time.NEVER : demanded[reader.id() - firstPartition]);
            }
        }
        if (wanted != Time.NEVER
                && wanted > inlet.bound()
                && site.post()
                        .raise(inlet.channel().from(), requests, inlet.channel().id(), wanted)) {
            site.counts().increment(Counter.APPOINTMENT_REQUESTS);
        }
    }
}

package dev.nudge.engine.kernel;

import static dev.nudge.engine.spec.Event.PAYLOAD;
import static dev.nudge.engine.spec.Event.ROUTE;
import static dev.nudge.engine.spec.Event.WORDS;

import dev.nudge.engine.kernel.queue.PayloadTable;
import dev.nudge.engine.kernel.queue.Prefetch;
import dev.nudge.engine.run.PeStates;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.settings.Threshold;
import dev.nudge.engine.spec.Event;

/**
 * Brings into the cache what some events are about to need: their object payloads, and their receivers' state if there is too
 * much of that to stay there. A loop of loads has many misses under way at once, where the events would have them one by one.
 */
final class Prefetcher implements Prefetch {
    private static final Threshold CACHED_PES = new Threshold("PEs in the cache", 8192, 0);

    private final PeStates states;
    private final PayloadTable objects;
    private final boolean large;

    @SuppressWarnings("unused") // Keeps the compiler from dropping the loads.
    private long touched;

    Prefetcher(Run run, int pes, PayloadTable objects) {
        this.states = run.states();
        this.objects = objects;
        this.large = pes > CACHED_PES.in(run.settings());
    }

    @Override
    public void touch(long[] events, int from, int to) {
        if (large) {
            touched += touchStates(events, from, to);
        }
        if (!objects.isEmpty()) {
            touched += touchObjects(events, from, to);
        }
    }

    private long touchStates(long[] events, int from, int to) {
        long sum = 0;
        for (int at = from; at < to; at += WORDS) {
            sum += states.touch(Event.receiver(events[at + ROUTE]));
        }
        return sum;
    }

    private long touchObjects(long[] events, int from, int to) {
        long sum = 0;
        for (int at = from; at < to; at += WORDS) {
            // The test reads the object's header.
            sum += objects.get(events[at + ROUTE], events[at + PAYLOAD]) instanceof String ? 1 : 0;
        }
        return sum;
    }
}

package dev.nudge.engine.kernel;

import dev.nudge.engine.run.Run;
import dev.nudge.engine.spec.Event;

/** Brings into the cache the state of the PEs that a bucket's events are for, if there is too much to be there. */
final class Prefetcher implements Calendar.Preview {
    private static final int CACHED_PES = 8192;

    private final Run run;
    private final boolean needed;

    @SuppressWarnings("unused") // Keeps the compiler from dropping the loads.
    private long touched;

    Prefetcher(Run run, int pes) {
        this.run = run;
        this.needed = pes > CACHED_PES;
    }

    @Override
    public void show(long[] events, int length) {
        if (needed) {
            long sum = 0;
            for (int at = 0; at < length; at += Event.WORDS) {
                sum += run.touch(Event.receiver(events[at + Event.ROUTE]));
            }
            touched = sum;
        }
    }
}

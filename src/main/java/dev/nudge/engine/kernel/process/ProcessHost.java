package dev.nudge.engine.kernel.process;

import dev.nudge.engine.run.metrics.WorkerTotals;
import dev.nudge.engine.spec.LinkSpec;
import org.jspecify.annotations.Nullable;

/** What a process needs of its partition. */
public interface ProcessHost {
    /** Routes an event that one of the partition's PEs has sent. */
    void post(int receiver, long time, long route, long origin, long payload, @Nullable Object object);

    /** Stops the run, since the engine has let a message arrive after its receiver went past that time. */
    void arrivedLate(long time, long route, long origin, long passed);

    void promised();

    void latencyChanged(LinkSpec<?> link);

    /** A process has read a message, is about to sleep in a multi-read, or has finished. */
    void progressed(int pe);

    /** A channel's bound, or the bound on all channels from the last flush if that is later. */
    long boundOf(ChannelBound channel);

    /** A lower bound on the next event that the partition dispatches, whatever it receives. */
    long earliestDispatch();

    /** Whether a bound that an event waited for rose before the slice under way. */
    boolean wasPoked();

    WorkerTotals totals();
}

package dev.nudge.engine.kernel;

import dev.nudge.engine.platform.Carrier;
import dev.nudge.engine.run.metrics.WorkerTotals;
import org.jspecify.annotations.Nullable;

/** What a partition needs of the worker that runs it. */
public interface PartitionHost {
    /** Sends an event to a PE in another partition. */
    void export(int partition, long time, long route, long origin, long payload, @Nullable Object object);

    /** A recent time of the worker that is furthest behind, or 0 if only a flush can tell. */
    long slowestTime();

    Carrier carrier();

    WorkerTotals totals();
}

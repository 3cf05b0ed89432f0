package dev.nudge.engine.kernel;

import dev.nudge.engine.platform.Carrier;
import dev.nudge.engine.run.metrics.WorkerTotals;
import org.jspecify.annotations.Nullable;

/** What a partition needs of the worker that runs it. */
public interface PartitionHost {
    /** Sends an event to a PE in another partition. */
    void export(int partition, long time, long route, long origin, long payload, @Nullable Object object);

    Carrier carrier();

    WorkerTotals totals();
}

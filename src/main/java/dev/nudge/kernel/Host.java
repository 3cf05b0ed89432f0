package dev.nudge.kernel;

import dev.nudge.platform.Carrier;
import dev.nudge.run.Ledger;
import org.jspecify.annotations.Nullable;

/** What a partition needs of the worker that runs it. */
public interface Host {
    /** Sends an event to a PE in another partition. */
    void export(int partition, long time, long route, long origin, long payload, @Nullable Object object);

    Carrier carrier();

    Ledger ledger();
}

package dev.nudge.engine.exchange.ring;

import org.jspecify.annotations.Nullable;

/** Takes what comes out of a worker's rings. */
public interface Recipient {
    /** An {@link dev.nudge.engine.spec.Event}. */
    void message(long time, long route, long origin, long payload, @Nullable Object object);

    /** A null message: nothing later on the channel arrives before the bound. */
    void nullMessage(int channel, long bound);
}

package dev.nudge.engine.activity;

import org.jspecify.annotations.Nullable;

/** An activity's or a condition's place in the list of those who wait for an {@link Occurrence}. */
abstract class Waiter {
    @Nullable
    Occurrence<?> awaited;

    @Nullable
    Waiter previous;

    @Nullable
    Waiter next;

    long since;

    /** Hears that it has occurred, having left the list. Returns the activity that is to run now, if any. */
    abstract @Nullable Task occurred();

    final void leave() {
        if (awaited != null) {
            awaited.remove(this);
        }
    }
}

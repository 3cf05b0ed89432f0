package dev.nudge.engine.activity;

import org.jspecify.annotations.Nullable;

/** One wait for something or else a timeout. It takes its turns as a {@link Condition} of the two would, and costs less. */
final class TimedWait extends Occurrence<Boolean> {
    private final class Side extends Waiter {
        @Override
        @Nullable
        Task occurred() {
            if (isPending()) {
                trigger();
            }
            return null;
        }
    }

    private final Occurrence<?> awaited;
    private final Timeout timeout;
    private final Side onAwaited = new Side();

    TimedWait(Occurrence<?> awaited, long ticks) {
        super(awaited.agenda);
        this.awaited = awaited;
        this.timeout = agenda.newTimeout(ticks, null);
        timeout.add(new Side());
        if (awaited.isProcessed()) {
            trigger();
        } else {
            awaited.add(onAwaited);
        }
    }

    void end() {
        timeout.withdraw();
        onAwaited.leave();
        awaited.endWait();
    }

    @Override
    protected Boolean result() {
        return awaited.hasOccurred();
    }

    @Override
    public String toString() {
        return awaited.toString();
    }
}

package dev.nudge.engine.activity;

import dev.nudge.Activity;
import dev.nudge.engine.run.failure.SourceLine;
import java.util.Objects;

/** An activity's wait for something other than time, as it stands while its PE is at rest. */
public final class Wait {
    private final Task task;

    Wait(Task task) {
        this.task = task;
    }

    public Activity activity() {
        return task;
    }

    public Occurrence<?> awaited() {
        return Objects.requireNonNull(task.waiter.awaited);
    }

    public long since() {
        return task.waiter.since;
    }

    public boolean hasTimeout() {
        return task.timedWait != null;
    }

    /** Whether the activity may be left waiting. */
    public boolean isServer() {
        return task.server;
    }

    /** The line at which it waits, as {@link SourceLine} gives it. */
    public String line() {
        return SourceLine.in(Objects.requireNonNull(task.thread).coroutine.stack());
    }

    @Override
    public String toString() {
        return task + " waits for " + awaited().describeWait() + " since time " + since();
    }
}

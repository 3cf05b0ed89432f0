package dev.nudge.engine.activity;

/** An activity's wait for time to pass. It takes its turn as a {@link Timeout} would, and costs less. */
final class Hold extends Delay {
    private final Task task;

    Hold(Task task, long time) {
        super(time);
        this.task = task;
    }

    @Override
    Task elapsed() {
        task.agenda.host.timedOut();
        return task;
    }

    @Override
    public String toString() {
        return Timeout.describe(time);
    }
}

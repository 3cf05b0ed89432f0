package dev.nudge.engine.activity;

import dev.nudge.Activity;
import dev.nudge.Body;
import dev.nudge.Interrupt;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** An {@link Activity}. */
final class Task extends Occurrence<Long> implements Activity {
    /** Its place among the waiters of whatever it waits for. */
    final Waiter waiter = new Waiter() {
        @Override
        @Nullable
        Task occurred() {
            if (timedWait == null) {
                return Task.this;
            }
            timedWait.trigger();
            return null;
        }
    };

    /** Counts from 1 in the order of spawning. The body of a process is 0. */
    final long number;

    /** Whether it may be left waiting at the end. */
    final boolean server;

    /** The class of its body, which activities that run the same code share. */
    final Class<?> bodyType;

    /** From its start until it has finished. */
    @Nullable
    ActivityThread thread;

    /** The wait under way, if it has a timeout. */
    @Nullable
    TimedWait timedWait;

    /** What ended its wait, if that was not what it waited for. */
    @Nullable
    Interruption interruption;

    private final String name;
    private @Nullable Body body;
    private long finishedAt;

    Task(Agenda agenda, String name, long number, boolean server, @Nullable Body body) {
        super(agenda);
        this.name = name;
        this.number = number;
        this.server = server;
        this.body = body;
        this.bodyType = body == null ? Body.class : body.getClass();
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public void join() {
        if (agenda.current() == this) {
            throw new IllegalStateException("it joined itself");
        }
        complete();
    }

    @Override
    public boolean interrupt(Object cause) {
        agenda.checkCaller(this);
        return interrupt(Objects.requireNonNull(cause, "an interrupt needs a cause"), agenda.current());
    }

    @Override
    public boolean cancel() {
        throw new IllegalStateException("it cancelled " + this + ", but an activity can only be interrupted");
    }

    @Override
    protected Long result() {
        return finishedAt;
    }

    @Override
    protected String describeWait() {
        return "the end of " + this;
    }

    @Override
    public String toString() {
        return number == 0 ? name : name + "#" + number;
    }

    boolean interrupt(Object cause, @Nullable Activity by) {
        if (isPending()) {
            agenda.addUrgent(new Interruption(cause, by));
        }
        return isPending();
    }

    /** It is on the agenda twice: to start, and once it has finished. */
    @Override
    @Nullable
    Task happen() {
        return isPending() ? this : super.happen();
    }

    /** Gives up the body, so that a finished activity keeps nothing alive. */
    Body takeBody() {
        Body taken = Objects.requireNonNull(body);
        body = null;
        return taken;
    }

    void finish() {
        thread = null;
        finishedAt = agenda.now();
        trigger();
    }

    final class Interruption extends Item {
        private final Object cause;
        private final @Nullable Activity by;

        Interruption(Object cause, @Nullable Activity by) {
            this.cause = cause;
            this.by = by;
        }

        @Override
        @Nullable
        Task happen() {
            if (!isPending()) {
                return null;
            }
            waiter.leave();
            interruption = this;
            return Task.this;
        }

        /** Made on the activity's own thread, so that the stack trace shows where it waited. */
        Interrupt toThrow(OptionalLong remaining) {
            return new Interrupt(cause, by, remaining);
        }
    }
}

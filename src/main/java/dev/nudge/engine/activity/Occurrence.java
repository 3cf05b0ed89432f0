package dev.nudge.engine.activity;

import dev.nudge.Awaitable;
import dev.nudge.engine.spec.Time;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * An {@link Awaitable}. It occurs in two stages, as an event does in SimPy. It is first <em>triggered</em>, which makes it
 * done and puts it at the back of the agenda. When its turn comes it is <em>processed</em>, which wakes its waiters.
 */
public abstract class Occurrence<T> extends Item implements Awaitable<T> {
    private enum State {
        PENDING,
        TRIGGERED,
        PROCESSED,
        CANCELLED
    }

    protected final Agenda agenda;
    private State state = State.PENDING;
    private @Nullable Waiter first;
    private @Nullable Waiter last;

    protected Occurrence(Agenda agenda) {
        this.agenda = agenda;
    }

    /** The value, once it is done. */
    protected abstract T result();

    /** Follows a cancellation. */
    protected void cancelled() {}

    /** Comes just before the waiters are woken. */
    protected void processed() {}

    /** The last wait for it has ended, whether or not it is done. */
    protected void waitEnded() {}

    /** A wait for it begins. */
    protected void waitBegins() {}

    /** A wait for it alone has run out of time. */
    protected void timedOut() {}

    /** A wait has found it done, and so needs no waiter. */
    protected void foundDone() {}

    protected void waiterAdded() {}

    protected void waiterRemoved(long since) {}

    /** What a deadlock's report says that the waiter waits for. */
    protected String describeWait() {
        return toString();
    }

    @Override
    public final T await() {
        complete();
        return result();
    }

    /** As {@link #await()}, without making the value. */
    public final void complete() {
        agenda.checkCaller(this);
        prepareToWait();
        Task.Interruption interruption = agenda.waitFor(this);
        endWait();
        if (interruption != null) {
            throw interruption.toThrow(OptionalLong.empty());
        }
    }

    @Override
    public final boolean await(long timeout) {
        agenda.checkCaller(this);
        if (timeout < 0) {
            throw new IllegalArgumentException("a timeout cannot be negative, but is " + timeout);
        }
        if (Time.plus(agenda.now(), timeout) == Time.NEVER || !agenda.canWait()) {
            complete();
            return true;
        }
        prepareToWait();
        Task.Interruption interruption = agenda.waitFor(this, timeout);
        if (interruption != null) {
            throw interruption.toThrow(OptionalLong.empty());
        }
        if (hasOccurred()) {
            return true;
        }
        timedOut();
        return false;
    }

    @Override
    public final boolean isDone() {
        agenda.checkReader(this);
        return hasOccurred();
    }

    @Override
    public final T value() {
        if (!isDone()) {
            throw new IllegalStateException("it asked for the value of " + this + ", which is not done");
        }
        return result();
    }

    @Override
    public boolean cancel() {
        if (agenda.isUnwinding()) {
            return false;
        }
        agenda.checkCaller(this);
        return withdraw();
    }

    @Override
    public final Awaitable<List<Awaitable<?>>> or(Awaitable<?> other) {
        agenda.checkCaller(this);
        return agenda.anyOf(List.of(this, other));
    }

    @Override
    public final Awaitable<List<Awaitable<?>>> and(Awaitable<?> other) {
        agenda.checkCaller(this);
        return agenda.allOf(List.of(this, other));
    }

    /** For any or all of several things, those that are not done yet. Empty for anything else. */
    public List<Occurrence<?>> pendingParts() {
        return List.of();
    }

    /** Whether it takes all of its {@link #pendingParts}, and not just one. */
    public boolean needsAllParts() {
        return false;
    }

    /** Makes it done. Its waiters wake after all that is due already. */
    public final void trigger() {
        state = State.TRIGGERED;
        agenda.add(this);
    }

    /** Cancels it if it is pending, and returns whether it was. */
    protected final boolean withdraw() {
        if (state != State.PENDING) {
            return false;
        }
        state = State.CANCELLED;
        cancelled();
        return true;
    }

    protected final boolean isPending() {
        return state == State.PENDING;
    }

    final boolean isProcessed() {
        return state == State.PROCESSED;
    }

    boolean hasOccurred() {
        return wasTriggered();
    }

    final boolean wasTriggered() {
        return state == State.TRIGGERED || state == State.PROCESSED;
    }

    void prepareToWait() {
        if (state == State.CANCELLED) {
            throw new IllegalStateException("it waited for " + this + ", which was cancelled, by cancel() or as an"
                    + " earlier wait for it ended; make a new one for each wait");
        }
        waitBegins();
    }

    final void endWait() {
        if (first == null) {
            waitEnded();
        }
    }

    @Override
    @Nullable
    Task happen() {
        if (state != State.CANCELLED) {
            state = State.PROCESSED;
            processed();
            if (first != null) {
                agenda.wakeWaitersOf(this);
            }
        }
        return null;
    }

    final void add(Waiter waiter) {
        waiter.awaited = this;
        waiter.since = agenda.now();
        waiter.previous = last;
        if (last == null) {
            first = waiter;
        } else {
            last.next = waiter;
        }
        last = waiter;
        waiterAdded();
    }

    final @Nullable Waiter firstWaiter() {
        return first;
    }

    final void remove(Waiter waiter) {
        Waiter before = waiter.previous;
        Waiter after = waiter.next;
        if (before == null) {
            first = after;
        } else {
            before.next = after;
        }
        if (after == null) {
            last = before;
        } else {
            after.previous = before;
        }
        waiter.awaited = null;
        waiter.previous = null;
        waiter.next = null;
        waiterRemoved(waiter.since);
    }
}

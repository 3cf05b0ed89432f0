package dev.nudge.engine.activity;

import dev.nudge.Activity;
import dev.nudge.Awaitable;
import dev.nudge.Body;
import dev.nudge.Context;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.settings.Observer;
import dev.nudge.engine.spec.Time;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * All that one PE's activities have yet to do, in SimPy's order. At one time, starts and interrupts come first, and the rest
 * in the order in which it was scheduled. Messages that have arrived are handed over before any of it.
 */
public final class Agenda {
    /** Something that stands for a different occurrence at different times. */
    public interface Recurring {
        Occurrence<?> occurrence();
    }

    /** No instant of a model that settles has this many items. Activities that pass the turn round for ever reach it. */
    private static final int MOST_ITEMS_AT_ONCE = 100_000_000;

    private static final int ITEMS_BETWEEN_CHECKS = 1 << 12;

    public final ActivityThreads threads;
    final Host host;
    final Timeout.Heap timeouts = new Timeout.Heap();

    private final Run run;
    private final Item.Fifo urgent = new Item.Fifo();
    private final Item.Fifo due = new Item.Fifo();
    private final Item.Fifo atEndOfInstant = new Item.Fifo();
    private @Nullable Inbox inbox;

    /** What has been processed, and has waiters yet to be woken. */
    private @Nullable Occurrence<?> waking;

    private long spawned;
    private long instant;
    private int itemsInInstant;

    public Agenda(Run run, Host host) {
        this.run = run;
        this.host = host;
        this.threads = new ActivityThreads(this, run.stopSignal());
    }

    public Run run() {
        return run;
    }

    public Host host() {
        return host;
    }

    public long now() {
        return host.clock();
    }

    /** The activity whose code is running, or null in a handler or a scheduled action. */
    public @Nullable Activity current() {
        return threads.running();
    }

    public Activity requireCurrent() {
        Activity current = current();
        if (current == null) {
            throw new IllegalStateException("it asked for its activity, but a scheduled action is none");
        }
        return current;
    }

    /** An activity as a deadlock's report names it. */
    public String describe(Activity activity) {
        return activity + (((Task) activity).hasOccurred() ? " (which has finished)" : "");
    }

    public Inbox inbox() {
        if (inbox == null) {
            inbox = new Inbox(this);
        }
        return inbox;
    }

    /** Whether any activity waits for a message. */
    public boolean isReading() {
        return inbox != null && !inbox.sources().isEmpty();
    }

    public Activity spawn(String name, Body body, boolean server) {
        Task task = new Task(this, name, ++spawned, server, Objects.requireNonNull(body));
        addUrgent(task);
        return task;
    }

    public void hold(long ticks) {
        Timeout timeout = newTimeout(ticks, null);
        Task.Interruption interruption = waitFor(timeout);
        if (interruption != null) {
            timeout.withdraw();
            throw interruption.toThrow(OptionalLong.of(timeout.time - now()));
        }
    }

    public Occurrence<Long> timeout(long delay, @Nullable Consumer<Context> action) {
        return newTimeout(delay, action);
    }

    public void atEndOfInstant(Consumer<Context> action) {
        atEndOfInstant.add(new Timeout(this, now(), action));
        host.agendaGrew();
    }

    public Awaitable<List<Awaitable<?>>> anyOf(Collection<? extends Awaitable<?>> awaitables) {
        return new Condition(this, awaitables, false);
    }

    public Awaitable<List<Awaitable<?>>> allOf(Collection<? extends Awaitable<?>> awaitables) {
        return new Condition(this, awaitables, true);
    }

    /** Runs some of the engine's own code after all that is due already. */
    public void later(Runnable action) {
        add(new Item() {
            @Override
            @Nullable
            Task happen() {
                action.run();
                return null;
            }
        });
    }

    /** Interrupts one activity on behalf of another. */
    public void interrupt(Activity target, Object cause, @Nullable Activity by) {
        ((Task) target).interrupt(cause, by);
    }

    /** The time of the next item, other than those for the end of this instant, or {@link Time#NEVER}. */
    public long nextTime() {
        return !urgent.isEmpty() || !due.isEmpty() ? now() : timeouts.firstTime();
    }

    public boolean awaitsEndOfInstant() {
        return !atEndOfInstant.isEmpty();
    }

    /** Throws unless the caller is this PE's running code. The message names what was used. */
    public void checkCaller(Object used) {
        if (!host.isCaller() || threads.hasEnded()) {
            threads.continueUnwinding();
            String owner = run.modelSpec().directory().nameOf(host.id());
            throw new IllegalStateException("it used " + (used instanceof Activity ? "activity " : "") + used
                    + ", which belongs to "
                    + (threads.hasEnded()
                            ? "a phase that is over"
                            : owner + "; only that PE's own code may use it, and PEs share nothing but messages"));
        }
    }

    /** As {@link #checkCaller}, but anyone may look while the PE is at rest. */
    public void checkReader(Object used) {
        if (!threads.hasEnded() && !run.stopCondition().isBeingChecked()) {
            checkCaller(used);
        }
    }

    /** Whether the caller is an activity that the end of the phase is carrying out of its body. */
    public boolean isUnwinding() {
        return threads.isUnwinding();
    }

    boolean canWait() {
        return threads.running() != null;
    }

    /** Blocks the running activity until something has been processed. Returns the interrupt that came first, if one did. */
    Task.@Nullable Interruption waitFor(Occurrence<?> awaited) {
        Task task = threads.running();
        if (awaited.isProcessed() || (task == null && awaited.hasOccurred())) {
            return null;
        }
        if (task == null) {
            throw new IllegalStateException("it waited for " + awaited.describeWait()
                    + ", but a handler or a scheduled action cannot wait; spawn an activity to do that");
        }
        awaited.add(task.waiter);
        threads.block(task);
        Observer observer = run.settings().observer();
        if (observer != null && task.waiter.since < now()) {
            observer.waited(host.id(), task.toString(), awaited.toString(), task.waiter.since, now());
        }
        Task.Interruption interruption = task.interruption;
        if (interruption != null) {
            task.interruption = null;
        }
        return interruption;
    }

    /** Works through the items until one names an activity to run. Returns null if nothing more can run for now. */
    @Nullable
    Task nextTurn() {
        while (true) {
            Task task = null;
            Item item;
            if (waking != null) {
                task = wakeNext(waking);
            } else if ((inbox == null || !inbox.isUnchecked()) && (item = takeDue()) != null) {
                if (++itemsInInstant % ITEMS_BETWEEN_CHECKS == 0 && mustStop()) {
                    return null;
                }
                task = item.happen();
            } else if (!advance()) {
                return null;
            }
            if (task != null) {
                return task;
            }
        }
    }

    Timeout newTimeout(long delay, @Nullable Consumer<Context> action) {
        Timeout timeout = new Timeout(this, Time.after(now(), delay), action);
        if (timeout.time == Time.NEVER) {
            throw Time.outOfRange(now(), delay);
        }
        if (delay == 0) {
            add(timeout);
        } else {
            timeouts.add(timeout);
            host.agendaGrew();
        }
        return timeout;
    }

    void add(Item item) {
        due.add(item);
        host.agendaGrew();
    }

    void addUrgent(Item item) {
        urgent.add(item);
        host.agendaGrew();
    }

    void wakeWaitersOf(Occurrence<?> processed) {
        waking = processed;
    }

    Occurrence<?> occurrenceOf(Awaitable<?> awaitable) {
        Object found = awaitable instanceof Recurring recurring ? recurring.occurrence() : awaitable;
        if (!(found instanceof Occurrence<?> occurrence)) {
            throw new IllegalArgumentException("it waited for " + awaitable + ", which Nudge did not make");
        }
        occurrence.agenda.checkCaller(occurrence);
        return occurrence;
    }

    private @Nullable Task wakeNext(Occurrence<?> processed) {
        Waiter waiter = processed.firstWaiter();
        if (waiter == null) {
            waking = null;
            return null;
        }
        processed.remove(waiter);
        return waiter.occurred();
    }

    /** A timeout in the heap was scheduled before this instant, and so before all that is in {@link #due}. */
    private @Nullable Item takeDue() {
        if (!urgent.isEmpty()) {
            return urgent.poll();
        }
        return timeouts.firstTime() <= now() ? timeouts.removeFirst() : due.poll();
    }

    private boolean advance() {
        long time = nextTime();
        boolean toEndOfInstant = time > now() && awaitsEndOfInstant();
        Host.Advance advance = host.advance(toEndOfInstant ? now() : time, toEndOfInstant);
        if (advance != Host.Advance.RECEIVED && inbox != null) {
            inbox.checked();
        }
        if (advance == Host.Advance.REACHED && toEndOfInstant) {
            for (Item item; (item = atEndOfInstant.poll()) != null; ) {
                due.add(item);
            }
        }
        if (instant != now()) {
            instant = now();
            itemsInInstant = 0;
        }
        return advance != Host.Advance.STOPPED;
    }

    private boolean mustStop() {
        if (itemsInInstant > MOST_ITEMS_AT_ONCE) {
            throw new IllegalStateException("its activities have taken " + MOST_ITEMS_AT_ONCE
                    + " turns without letting time pass; give their loop a delay");
        }
        return run.stopped();
    }
}

package dev.nudge.engine.activity;

import dev.nudge.Activity;
import dev.nudge.Awaitable;
import dev.nudge.Body;
import dev.nudge.Context;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.settings.Observer;
import dev.nudge.engine.spec.Time;
import java.util.Collection;
import java.util.Comparator;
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

    /** What the PE's resources keep for the phase, if it has any. */
    public @Nullable Object resources;

    final Host host;

    private final Run run;
    private final @Nullable Observer observer;
    private final Delay.Heap delays = new Delay.Heap();
    private final Item.Fifo urgent = new Item.Fifo();
    private final Item.Fifo due = new Item.Fifo();
    private final Item.Fifo atEndOfInstant = new Item.Fifo();
    private @Nullable Inbox inbox;

    /** What has been processed, and has waiters yet to be woken. */
    private @Nullable Occurrence<?> waking;

    private long spawned;
    private long lastActive;
    private long instant;
    private int itemsInInstant;

    public Agenda(Run run, Host host) {
        this.run = run;
        this.observer = run.settings().observer();
        this.host = host;
        this.threads = new ActivityThreads(this, run.stopSignal());
        this.lastActive = host.clock();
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
        return activity + (hasFinished(activity) ? " (which has finished)" : "");
    }

    public boolean hasFinished(Activity activity) {
        return ((Task) activity).hasOccurred();
    }

    public String peName() {
        return run.modelSpec().directory().nameOf(host.id());
    }

    /** The waits under way, in the order in which their activities were spawned. */
    public List<Wait> waits() {
        return threads.started()
                .filter(task -> task.waiter.awaited != null)
                .sorted(Comparator.comparingLong(task -> task.number))
                .map(Wait::new)
                .toList();
    }

    /** Activities that run the same code have the same key. */
    public static Object codeOf(Activity activity) {
        return ((Task) activity).bodyType;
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
        long time = timeAfter(ticks);
        Task task = threads.running();
        if (task == null) {
            throw cannotWaitFor(Timeout.describe(time));
        }
        Hold hold = new Hold(task, time);
        schedule(hold);
        Task.Interruption interruption = block(task, hold);
        if (interruption != null) {
            cancel(hold);
            throw interruption.toThrow(OptionalLong.of(time - now()));
        }
    }

    public Occurrence<Long> timeout(long delay, @Nullable Consumer<Context> action) {
        Timeout timeout = new Timeout(this, timeAfter(delay), action);
        schedule(timeout.delay);
        return timeout;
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
        return !urgent.isEmpty() || !due.isEmpty() ? now() : delays.firstTime();
    }

    /** Whether, with the PE at rest, an activity or an action waits for a time to come. */
    public boolean awaitsTimeout() {
        return delays.anyIsAwaited();
    }

    /** The latest time at which anything happened. The end of a timeout that nobody waits for is not such a thing. */
    public long lastActive() {
        return lastActive;
    }

    public boolean awaitsEndOfInstant() {
        return !atEndOfInstant.isEmpty();
    }

    /** Throws unless the caller is this PE's running code. The message names what was used. */
    public void checkCaller(Object used) {
        if (!host.isCaller() || threads.hasEnded()) {
            threads.continueUnwinding();
            throw new IllegalStateException("it used " + (used instanceof Activity ? "activity " : "") + used
                    + ", which belongs to "
                    + (threads.hasEnded()
                            ? "a phase that is over"
                            : peName() + "; only that PE's own code may use it, and PEs share nothing but messages"));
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
            awaited.foundDone();
            return null;
        }
        if (task == null) {
            throw cannotWaitFor(awaited.describeWait());
        }
        awaited.add(task.waiter);
        return block(task, awaited);
    }

    /** As {@link #waitFor(Occurrence)}, for some ticks at most. An activity must be running. */
    Task.@Nullable Interruption waitFor(Occurrence<?> awaited, long ticks) {
        Task task = Objects.requireNonNull(threads.running());
        TimedWait wait = new TimedWait(task, awaited, ticks);
        Task.Interruption interruption = block(task, awaited);
        wait.end();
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
                noteActivity();
                return task;
            }
        }
    }

    void noteActivity() {
        lastActive = now();
    }

    long timeAfter(long ticks) {
        long time = Time.after(now(), ticks);
        if (time == Time.NEVER) {
            throw Time.outOfRange(now(), ticks);
        }
        return time;
    }

    void schedule(Delay delay) {
        if (delay.time == now()) {
            due.add(delay);
        } else {
            delays.add(delay);
        }
        host.agendaGrew();
    }

    void cancel(Delay delay) {
        delays.cancel(delay);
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

    private Task.@Nullable Interruption block(Task task, Object awaited) {
        long since = now();
        threads.block(task);
        if (observer != null && since < now()) {
            observer.waited(host.id(), task.toString(), awaited.toString(), since, now());
        }
        Task.Interruption interruption = task.interruption;
        if (interruption != null) {
            task.interruption = null;
        }
        return interruption;
    }

    private static IllegalStateException cannotWaitFor(String awaited) {
        return new IllegalStateException("it waited for " + awaited
                + ", but a handler or a scheduled action cannot wait; spawn an activity to do that");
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

    /** A delay in the heap was scheduled before this instant, and so before all that is in {@link #due}. */
    private @Nullable Item takeDue() {
        if (!urgent.isEmpty()) {
            return urgent.poll();
        }
        return delays.firstTime() <= now() ? delays.removeFirst() : due.poll();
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

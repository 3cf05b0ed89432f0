package dev.nudge.engine.kernel;

import dev.nudge.InputException;
import dev.nudge.engine.platform.IndirectCall;
import dev.nudge.engine.run.result.Counter;
import dev.nudge.engine.run.result.Counts;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.NetworkSpec;
import dev.nudge.engine.spec.PeCode;
import dev.nudge.engine.spec.Time;
import org.jspecify.annotations.Nullable;

/**
 * A process that runs ahead of its partition for as long as it can be sure of what it reads.
 *
 * <p>Messages go to its mailboxes: a link's at once, and a network's by way of the {@link NetworkQueue}. A named read takes the
 * next one whenever it is there. A multi-read takes the earliest once no source that it names can bring an earlier one.
 * Failing that, it sets an alarm in the calendar for that message's time, by when all earlier messages have come.
 */
final class KernelProcess extends Addressee {
    /** A process that has outlasted this many slices lets the calendar catch up, so that it cannot starve the rest. */
    private static final int MOST_SLICES = 1024;

    private enum State {
        READY,
        /** In a named read of an empty link. */
        NAMED,
        /** In a multi-read, until {@code due}. */
        ORDERED,
        /** In a sample, until the writers have passed its clock. */
        SAMPLING,
        /** Far ahead, until the calendar reaches its clock. */
        PACED
    }

    final Counts counts = Counts.perPe();

    private State state = State.READY;
    private long readyTime;

    /** When the process is to be woken. */
    private long due = Time.NEVER;

    private int dueStep;

    /** Its earliest alarm in the calendar. Each alarm carries the one after it, so none is ever searched for. */
    private long alarm = Time.NEVER;

    private int alarmStep;

    /** How many more messages it has sent than read since it was last paced. */
    private int surplus;

    private int slices;

    KernelProcess(PhaseProcesses cast, PeCode.Blocking code, int pe, Partition partition) {
        super(cast, code, pe, partition);
        this.readyTime = cast.start;
    }

    /** Takes its place in a partition, which may not be its first. */
    void join(Partition joined) {
        moveHouse(joined);
        if (isActive() && state == State.READY) {
            joined.ready.add(this, Math.max(clock(), readyTime));
        } else if (state == State.PACED) {
            joined.paced++;
        }
    }

    void deliver(long time, long route, long origin, long payload, @Nullable Object object) {
        if (!isActive()) {
            return;
        }
        int port = Event.port(route);
        Mailbox mailbox = mailbox(port);
        long word = object == null ? payload : mailbox.deposit(object);
        if (port >= firstLinkPort) {
            mailbox.append(time, route, origin, word, partition.spares);
        } else {
            mailbox.insert(time, route, origin, word, partition.spares);
        }
        if (mailbox.sampled) {
            mailbox.dropReplacedBefore(Math.max(clock(), partition.lowWater));
        } else if (state == State.NAMED) {
            if (wait.port(0) == port) {
                wake(time);
            }
        } else if (isAwaited(time, route)) {
            wakeAt(time, Event.step(route));
        }
    }

    /** Wakes the process, and says so, if it waits for a message that the {@link NetworkQueue} is handing out and may read it. */
    boolean wakeFor(long time, long route) {
        boolean wakes = isAwaited(time, route) && isSafe(time);
        if (wakes) {
            due = time;
            wakeByBound();
        }
        return wakes;
    }

    /** Whether a message would end a multi-read sooner than anything that came before it. */
    private boolean isAwaited(long time, long route) {
        return state == State.ORDERED
                && Time.before(time, Event.step(route), due, dueStep)
                && wait.includes(Event.port(route));
    }

    // The calls that the process's own thread makes.

    @Override
    protected void post(int receiver, long time, long route, long origin, long payload, @Nullable Object object) {
        surplus++;
        partition.post(receiver, time, route, origin, payload, object);
    }

    @Override
    protected void lookaheadChanged(LinkSpec<?> link) {
        partition.changes.note(link);
    }

    @Override
    protected void takeNext(LinkSpec<?> link) {
        Mailbox mailbox = mailbox(link.port());
        if (mailbox.isEmpty()) {
            wait.only(link);
            IndirectCall.pass(KernelProcess::awaitNamed, this);
        }
        mailbox.takeInto(envelope, partition.spares);
    }

    @Override
    protected boolean takeEarliest() {
        if (cast.namedReadsOnly) {
            throw refusal("an ordered read (readAny, receive, a facility or a timeout)");
        }
        counts.increment(Counter.MULTI_READS);
        Mailbox first = earliestInTime();
        if (!isSafe(first == null ? wait.deadline() : first.firstTime())) {
            first = awaitEarliest(first);
        }
        if (first != null) {
            first.takeInto(envelope, partition.spares);
        }
        return first != null;
    }

    @Override
    protected boolean takeAtOnce(NetworkSpec<?> network) {
        Mailbox mailbox = mailbox(network.port());
        if (mailbox.isEmpty()
                || mailbox.firstTime() >= partition.boundOfNetwork(network.latency())
                || cast.namedReadsOnly) {
            return false;
        }
        counts.increment(Counter.MULTI_READS);
        mailbox.takeInto(envelope, partition.spares);
        return true;
    }

    private @Nullable Mailbox awaitEarliest(@Nullable Mailbox held) {
        long time = held == null ? wait.deadline() : held.firstTime();
        counts.increment(Counter.MULTI_READ_SWITCHES);
        sleepUntil(State.ORDERED, time, held == null ? wait.deadlineStep() : held.firstStep());
        Mailbox first = earliestInTime();
        if (held != null && first == held && held.firstTime() == time) {
            counts.increment(Counter.WAITED_ON_WRONG);
        }
        return first;
    }

    private void awaitNamed() {
        partition.ready.hurryBatch();
        counts.increment(Counter.NULL_READS);
        sleep(State.NAMED);
    }

    @Override
    protected boolean takeLatest() {
        if (cast.namedReadsOnly) {
            throw refusal("a sample");
        }
        if (earliestUnsent(true) <= clock()) {
            IndirectCall.pass(process -> process.sleepUntil(State.SAMPLING, process.clock(), process.step()), this);
        }
        boolean any = false;
        for (Mailbox next = earliestBy(clock(), step()); next != null; next = earliestBy(clock(), step())) {
            next.takeInto(envelope, partition.spares);
            any = true;
        }
        if (!any) {
            spend();
        }
        return any;
    }

    @Override
    protected void held() {
        spend();
    }

    @Override
    protected void hasRead() {
        surplus = Math.max(0, surplus - 1);
        partition.progressed(id());
        spend();
    }

    @Override
    protected void finished() {
        discardMail(null);
        partition.progressed(id());
    }

    private void spend() {
        if (--partition.budget <= 0 || surplus > cast.allowance) {
            IndirectCall.pass(KernelProcess::giveWay, this);
        }
    }

    private void giveWay() {
        if (surplus > cast.allowance || ++slices > MOST_SLICES) {
            surplus = 0;
            slices = 0;
            partition.counts.increment(Counter.PACING_WAITS);
            partition.paced++;
            wakeAt(clock(), step());
            sleep(State.PACED);
        } else if (partition.ready.splitBatch(backlog())) {
            wake(clock());
            sleep(State.READY);
        } else {
            partition.ready.putBack(this);
            sleep(State.READY);
        }
    }

    private void sleepUntil(State asleep, long time, int step) {
        wakeAt(time, step);
        state = asleep;
        partition.progressed(id());
        sleep(asleep);
    }

    private void sleep(State asleep) {
        state = asleep;
        if (asleep != State.READY) {
            repay();
        }
        counts.increment(Counter.CONTEXT_SWITCHES);
        suspend();
    }

    private InputException refusal(String read) {
        InputException refusal = new InputException(name() + " makes " + read + " at time " + clock()
                + ", but the data-driven protocol has no bounds to order it by; choose another protocol");
        run.stopSignal().stop(refusal);
        return refusal;
    }

    // The calls that the partition makes while the process sleeps.

    /** While it is ready: it does nothing before this. */
    long readyTime() {
        return readyTime;
    }

    /** Whether an alarm is for the time at which the process now wants waking. */
    boolean wants(long time, int step) {
        return time == due && step == dueStep;
    }

    /** Whether a sampled link, which the calendar does not wait for, keeps the process from being woken. */
    boolean awaitsSample() {
        return state == State.SAMPLING && hasRemoteSourceBehind(due);
    }

    /** Takes an alarm that has left the calendar, with the one that it carried. */
    void alarmRang(boolean wanted, long nextAlarm, int nextAlarmStep) {
        alarm = nextAlarm;
        alarmStep = nextAlarmStep;
        if (wanted) {
            wakeByBound();
        } else {
            wakeAt(due, dueStep);
        }
    }

    /** Wakes the process if its own sources allow, whatever the partition's other channels say. */
    void recheck() {
        if ((state == State.ORDERED && isSafe(due)) || (state == State.SAMPLING && earliestUnsent(true) > due)) {
            wakeByBound();
        }
    }

    /** The earliest time at which the process could send, for a partition of which it is the only PE. */
    long outputTime() {
        if (!isActive()) {
            return Time.NEVER;
        }
        boolean reading = state == State.NAMED || state == State.ORDERED;
        return Math.max(clock(), reading ? Math.min(due, earliestUnsent(false)) : readyTime);
    }

    /** Whether a channel is in the effective source set of the call in which the process sleeps. */
    boolean listensTo(InputChannel input) {
        if (!isActive() || state == State.READY) {
            return false;
        }
        return state == State.PACED ? !input.isSampled() : readsFrom(input);
    }

    boolean isInMultiRead() {
        return state == State.ORDERED || state == State.SAMPLING;
    }

    boolean awaitsBound() {
        return isInMultiRead() && due < until;
    }

    private void wakeAt(long time, int step) {
        due = time;
        dueStep = step;
        if (time < until && Time.before(time, step, alarm, alarmStep)) {
            partition.dispatcher.setAlarm(id(), time, step, alarm, alarmStep);
            alarm = time;
            alarmStep = step;
        }
    }

    private void wakeByBound() {
        if (state == State.PACED) {
            partition.paced--;
        } else if (partition.inputs.werePoked()) {
            counts.increment(Counter.SLEEPER_WAKE_UPS);
        }
        wake(due);
    }

    private void wake(long time) {
        state = State.READY;
        due = Time.NEVER;
        readyTime = Math.max(clock(), time);
        partition.ready.add(this, readyTime);
    }
}

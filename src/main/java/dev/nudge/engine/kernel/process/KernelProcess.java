package dev.nudge.engine.kernel.process;

import dev.nudge.InputException;
import dev.nudge.engine.context.BlockingContext;
import dev.nudge.engine.platform.IndirectCall;
import dev.nudge.engine.run.failure.Backlog;
import dev.nudge.engine.run.result.Counter;
import dev.nudge.engine.run.result.PhaseReport;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.NetworkSpec;
import dev.nudge.engine.spec.PeCode;
import dev.nudge.engine.spec.Time;
import org.jspecify.annotations.Nullable;

/**
 * A process that runs ahead of its partition for as long as it can be sure of what it reads.
 *
 * <p>A link's messages go straight to its mailbox, and a named read takes the next one whenever it is there. A multi-read
 * takes the earliest once none of its links can bring an earlier one. Failing that, it sets an alarm for that message's
 * time, by when all earlier messages have come. A network's messages are sent in no order, so they wait among the
 * partition's pending events, like a handler's, and come to the process in order.
 */
public final class KernelProcess extends BlockingContext {
    private enum State {
        READY,
        /** In a named read of an empty link. */
        NAMED,
        /** In a multi-read of links, until {@code due}. */
        ORDERED,
        /** In a read of a network, until a message is dispatched or until {@code due}. */
        RECEIVING,
        /** In a read of a network and other sources, until an alarm at {@code due}. Only activities make one. */
        MIXED,
        /** In a sample, until the writers have passed its clock. */
        SAMPLING,
        /** Far ahead, until the calendar reaches its clock or the time that it is moving to. */
        PACED
    }

    private final PhaseProcesses phase;
    private final Mailboxes mailboxes;
    private Scheduler scheduler;

    /** Most processes have one link, and reaching its mailbox directly saves two cache misses. */
    private final @Nullable Mailbox firstLink;

    private final int firstLinkPort;

    private State state = State.READY;
    private long readyTime;

    /** When the process is to be woken. */
    private long due = Time.NEVER;

    private int dueStep;

    /** Its earliest alarm in the calendar. Each alarm carries the one after it, so none is ever searched for. */
    private long alarm = Time.NEVER;

    private int alarmStep;

    /** At least the messages in its networks' mailboxes, and whether the one that woke it went straight to the envelope. */
    private long unreceived;

    private boolean received;

    /** How many more messages it may send than it reads before it is paced. It saves none up across a sleep. */
    private int credit;

    /** How many slices it has used up since it was last paced. */
    private int slices;

    private long nullReads;
    private long multiReads;
    private long multiReadSwitches;
    private long contextSwitches;
    private long waitedOnWrong;
    private long sleeperWakeUps;

    KernelProcess(PhaseProcesses phase, PeCode.Blocking code, int pe, Scheduler scheduler) {
        super(phase.run, phase.wiring, code, pe, phase.start, scheduler.host.totals());
        this.phase = phase;
        this.scheduler = scheduler;
        this.mailboxes = new Mailboxes(phase, pe);
        this.firstLink = phase.wiring.linkCountTo(pe) > 0 ? mailboxes.at(phase.firstLinkPort) : null;
        this.firstLinkPort = phase.firstLinkPort;
        this.readyTime = phase.start;
        this.credit = phase.allowance;
    }

    // The calls that the process's own thread makes.

    @Override
    protected void post(int receiver, long time, long route, long origin, long payload, @Nullable Object object) {
        credit--;
        scheduler.host.post(receiver, time, route, origin, payload, object);
    }

    @Override
    protected void promised() {
        scheduler.host.promised();
    }

    @Override
    protected void latencyChanged(LinkSpec<?> link) {
        scheduler.host.latencyChanged(link);
    }

    @Override
    protected void takeNext(LinkSpec<?> link) {
        Mailbox mailbox = mailbox(link.port());
        if (mailbox.isEmpty()) {
            wait.only(link);
            IndirectCall.pass(KernelProcess::awaitNamed, this);
        }
        mailbox.takeInto(envelope, scheduler.arrays);
    }

    @Override
    protected boolean takeEarliest() {
        beginMultiRead();
        Mailbox first = mailboxes.earliestFor(wait);
        long time = first == null ? wait.deadline() : first.firstTime();
        if (!isSafe(time)) {
            Mailbox held = first;
            multiReadSwitches++;
            sleepUntil(State.ORDERED, time, held == null ? wait.deadlineStep() : held.firstStep());
            first = mailboxes.earliestFor(wait);
            waitedOnWrong += held != null && first == held ? 1 : 0;
        }
        mailboxes.close(wait, first == null ? wait.deadline() : first.firstTime());
        if (first != null) {
            first.takeInto(envelope, scheduler.arrays);
        }
        return first != null;
    }

    @Override
    protected boolean takeArrived(NetworkSpec<?> network) {
        // A message in the mailbox was dispatched before the process last woke, so it is not after its clock.
        if (unreceived > 0 && !mailbox(network.port()).isEmpty()) {
            unreceived--;
            mailbox(network.port()).takeInto(envelope, scheduler.arrays);
        } else if (!scheduler.takeFromWindow(id(), network, wait, envelope)) {
            return false;
        }
        beginMultiRead();
        return true;
    }

    @Override
    protected boolean takeReceived(NetworkSpec<?> network) {
        if (takeArrived(network)) {
            return true;
        }
        beginMultiRead();
        multiReadSwitches++;
        received = false;
        sleepUntil(State.RECEIVING, wait.deadline(), wait.deadlineStep());
        return received;
    }

    @Override
    protected boolean takeFromAny() {
        beginMultiRead();
        multiReadSwitches++;
        Mailbox first = mailboxes.earliestFor(wait);
        wakeNotBeforeClock(
                first == null ? wait.deadline() : first.firstTime(),
                first == null ? wait.deadlineStep() : first.firstStep());
        sleepUntil(State.MIXED, due, dueStep);
        first = mailboxes.earliestFor(wait);
        if (first != null) {
            first.takeInto(envelope, scheduler.arrays);
        }
        return first != null;
    }

    @Override
    protected void waitUntil(long time, int step) {
        scheduler.paced++;
        readyTime = time;
        wakeAt(time, step);
        sleep(State.PACED);
    }

    @Override
    protected boolean takeLatest() {
        if (phase.namedReadsOnly) {
            throw refusal("a sample");
        }
        if (!isSafe(clock())) {
            IndirectCall.pass(process -> process.sleepUntil(State.SAMPLING, process.clock(), process.step()), this);
        }
        mailboxes.close(wait, clock());
        boolean any = false;
        for (Mailbox next; (next = mailboxes.earliestBy(wait, clock(), step())) != null; any = true) {
            next.takeInto(envelope, scheduler.arrays);
        }
        if (!any) {
            spend();
        }
        return any;
    }

    @Override
    protected long unreadBefore(long time) {
        return mailboxes.countBefore(time);
    }

    @Override
    protected void held() {
        spend();
    }

    @Override
    protected void hasRead() {
        credit++;
        scheduler.progressed(id());
        spend();
    }

    @Override
    protected void finished() {
        mailboxes.discardInto(null);
        scheduler.progressed(id());
    }

    private void beginMultiRead() {
        if (phase.namedReadsOnly) {
            throw refusal("an ordered read (readAny, receive, a facility or a timeout)");
        }
        multiReads++;
    }

    private void awaitNamed() {
        scheduler.ready.forwardBatch();
        nullReads++;
        sleep(State.NAMED);
    }

    private void spend() {
        if (--scheduler.budget <= 0 || credit < 0) {
            IndirectCall.pass(KernelProcess::giveWay, this);
        }
    }

    private void giveWay() {
        if (credit < 0 || ++slices > phase.mostSlices) {
            credit = phase.allowance;
            slices = 0;
            scheduler.pacingWaits++;
            waitUntil(clock(), step());
        } else if (scheduler.ready.splitBatch(backlog())) {
            wake(clock());
            sleep(State.READY);
        } else {
            scheduler.ready.putBack(this);
            sleep(State.READY);
        }
    }

    private void sleepUntil(State asleep, long time, int step) {
        wakeAt(time, step);
        state = asleep;
        scheduler.progressed(id());
        sleep(asleep);
    }

    private void sleep(State asleep) {
        state = asleep;
        credit = Math.min(credit, phase.allowance);
        contextSwitches++;
        suspend();
    }

    private InputException refusal(String read) {
        InputException refusal = new InputException(name() + " makes " + read + " at time " + clock()
                + ", but the data-driven protocol has no bounds to order it by; choose another protocol");
        run.stopSignal().stop(refusal);
        return refusal;
    }

    // The calls that the partition makes while the process sleeps.

    /** Takes a link's message, as soon as it is sent. */
    public void deliver(long time, long route, long origin, long payload, @Nullable Object object) {
        int port = Event.port(route);
        if (!isActive()) {
            dropped(time, port);
            return;
        }
        Mailbox mailbox = mailbox(port);
        if (time < mailbox.closedBefore) {
            scheduler.host.arrivedLate(time, route, origin, mailbox.closedBefore);
        }
        mailbox.append(time, route, origin, payload, object, scheduler.arrays);
        if (mailbox.sampled) {
            mailbox.dropReplacedBefore(Math.max(clock(), scheduler.lowWater));
        } else if (state == State.NAMED) {
            if (wait.port(0) == port) {
                wake(time);
            }
        } else if (state == State.ORDERED
                && Time.before(time, Event.step(route), due, dueStep)
                && wait.includes(port)) {
            wakeAt(time, Event.step(route));
        } else if (state == State.MIXED) {
            noteMixedArrival(time, route);
        }
    }

    /** Takes a network's message, when its turn has come. Returns true if the process must now be resumed, before any other. */
    public boolean dispatch(long time, long route, long origin, long payload, @Nullable Object object) {
        if (state == State.RECEIVING && wait.port(0) == Event.port(route)) {
            envelope.fill(time, route, origin, payload, object);
            received = true;
            countWakeUp();
            becomeReady(time);
            return true;
        }
        if (isActive()) {
            unreceived++;
            mailbox(Event.port(route)).append(time, route, origin, payload, object, scheduler.arrays);
            if (state == State.MIXED) {
                noteMixedArrival(time, route);
            }
        } else {
            dropped(time, Event.port(route));
        }
        return false;
    }

    /** Whether an alarm is for the time at which the process now wants waking. */
    public boolean wants(long time, int step) {
        return time == due && step == dueStep;
    }

    /** Whether a sampled link, which the calendar does not wait for, keeps the process from being woken. */
    public boolean awaitsSample() {
        return state == State.SAMPLING && mailboxes.hasRemoteLinkBehind(wait, due, scheduler.host);
    }

    /** Takes an alarm that has left its queue, with the words that {@link Scheduler#setAlarm} gave it. */
    public void alarmRang(boolean wanted, long origin, long payload) {
        alarm = payload;
        alarmStep = (int) ~origin;
        if (wanted) {
            wakeByBound(due);
        } else {
            wakeAt(due, dueStep);
        }
    }

    /** Wakes the process if its own links allow, whatever the partition's other channels say. */
    public void recheck() {
        if ((state == State.ORDERED || state == State.SAMPLING) && isSafe(due)) {
            wakeByBound(due);
        }
    }

    /** The earliest time at which the process could send, for a partition of which it is the only PE. */
    public long outputTime() {
        if (!isActive()) {
            return Time.NEVER;
        }
        return Math.max(
                clock(),
                switch (state) {
                    case NAMED, ORDERED -> Math.min(due, mailboxes.earliestUnsent(wait, scheduler));
                    case RECEIVING, MIXED -> scheduler.host.earliestDispatch();
                    case READY, SAMPLING, PACED -> readyTime;
                });
    }

    /** Whether a channel is in the effective source set of the call in which the process sleeps. */
    public boolean listensTo(ChannelBound channel) {
        if (!isActive() || state == State.READY) {
            return false;
        }
        return (state == State.PACED || readsNetwork()) ? !channel.isSampled() : mailboxes.dependsOn(wait, channel);
    }

    public boolean isInMultiRead() {
        return state == State.ORDERED || readsNetwork() || state == State.SAMPLING;
    }

    /** Whether it has something to wake for, given whether its partition has any pending event. */
    public boolean awaitsBound(boolean anyPending) {
        return readsNetwork() ? anyPending : isInMultiRead() && due < until;
    }

    /** Notes the channel by which a link comes from another partition. */
    public void connect(LinkSpec<?> link, ChannelBound channel) {
        mailbox(link.port()).channel = channel;
    }

    /** Takes its place in a partition, which may not be its first. */
    void join(Scheduler joined) {
        scheduler = joined;
        moveTo(joined.host.totals());
        mailboxes.disconnect();
        if (isActive() && state == State.READY) {
            joined.ready.add(this, Math.max(clock(), readyTime));
        } else if (state == State.PACED) {
            joined.paced++;
        }
    }

    /** While it is ready: it does nothing before this. */
    long readyTime() {
        return readyTime;
    }

    /** The unread messages on the one link that it last waited for, or else 0. */
    int backlog() {
        return wait.count() == 1 && wait.port(0) >= firstLinkPort
                ? mailbox(wait.port(0)).size()
                : 0;
    }

    void discardInto(Backlog backlog) {
        mailboxes.discardInto(backlog);
    }

    void countInto(PhaseReport report) {
        report.add(id(), Counter.NULL_READS, nullReads);
        report.add(id(), Counter.MULTI_READS, multiReads);
        report.add(id(), Counter.MULTI_READ_SWITCHES, multiReadSwitches);
        report.add(id(), Counter.CONTEXT_SWITCHES, contextSwitches);
        report.add(id(), Counter.WAITED_ON_WRONG, waitedOnWrong);
        report.add(id(), Counter.SLEEPER_WAKE_UPS, sleeperWakeUps);
    }

    private Mailbox mailbox(int port) {
        return port == firstLinkPort && firstLink != null ? firstLink : mailboxes.at(port);
    }

    /** Whether no link of the read under way can still bring a message at or before a time. */
    private boolean isSafe(long time) {
        return time < until && time < mailboxes.earliestUnsent(wait, scheduler);
    }

    private boolean readsNetwork() {
        return state == State.RECEIVING || state == State.MIXED;
    }

    private void noteMixedArrival(long time, long route) {
        if (Time.before(time, Event.step(route), due, dueStep) && wait.includes(Event.port(route))) {
            wakeNotBeforeClock(time, Event.step(route));
        }
    }

    /** The partition may be past a message that has lain unread, but is never past the clock. */
    private void wakeNotBeforeClock(long time, int step) {
        boolean past = Time.before(time, step, clock(), step());
        wakeAt(past ? clock() : time, past ? step() : step);
    }

    private void wakeAt(long time, int step) {
        long windowLimit = scheduler.windowLimit();
        if (time < windowLimit && clock() >= windowLimit) {
            // Another group may have woken it, and the window takes alarms only for the group that is being served.
            time = windowLimit;
            step = 0;
        }
        due = time;
        dueStep = step;
        if (time < until && Time.before(time, step, alarm, alarmStep)) {
            scheduler.setAlarm(id(), time, step, alarm, alarmStep);
            alarm = time;
            alarmStep = step;
        }
    }

    private void wakeByBound(long time) {
        if (state == State.PACED) {
            scheduler.paced--;
        } else {
            countWakeUp();
        }
        wake(time);
    }

    private void countWakeUp() {
        sleeperWakeUps += scheduler.host.wasPoked() ? 1 : 0;
    }

    private void wake(long time) {
        becomeReady(time);
        scheduler.ready.add(this, readyTime);
    }

    private void becomeReady(long time) {
        state = State.READY;
        due = Time.NEVER;
        readyTime = Math.max(clock(), time);
    }
}

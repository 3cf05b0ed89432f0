package dev.nudge.engine.context;

import dev.nudge.Activity;
import dev.nudge.Awaitable;
import dev.nudge.Facility;
import dev.nudge.Link;
import dev.nudge.Message;
import dev.nudge.Network;
import dev.nudge.ProcessContext;
import dev.nudge.engine.activity.Agenda;
import dev.nudge.engine.platform.Carrier;
import dev.nudge.engine.platform.Coroutine;
import dev.nudge.engine.platform.IndirectCall;
import dev.nudge.engine.run.PeStates;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.failure.PinnedException;
import dev.nudge.engine.run.metrics.WorkerTotals;
import dev.nudge.engine.spec.FacilitySpec;
import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.NetworkSpec;
import dev.nudge.engine.spec.PeCode;
import dev.nudge.engine.spec.Time;
import dev.nudge.engine.spec.Wiring;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One process: what its blocking calls mean. An executor extends it to say when they may return. The
 * abstract methods run on the process's own thread, and wait by calling {@link #suspend}.
 */
public abstract class BlockingContext extends PeContext implements ProcessContext {
    /** The read under way, or else the last one. */
    protected final PendingRead wait = new PendingRead();

    final ProcessThread thread;

    /** Made when the process first runs. */
    @Nullable
    Coroutine coroutine;

    /** Where its words are in {@link PeStates}. */
    private int offset;

    /** Made by the first call that needs an agenda. From then on the body is one activity among others. */
    @Nullable
    ProcessActivities activities;

    /** The clock moves to a time before this with no more ado: the end time, a checkpoint, or 0 among activities. */
    private long clockLimit;

    boolean active = true;
    private boolean timedOut;

    /** The {@link #unreadMessages} of a process that is no longer active. */
    private long unread;

    private @Nullable Map<Object, Object> samples;

    protected BlockingContext(Run run, Wiring wiring, PeCode.Blocking code, int pe, long start, WorkerTotals totals) {
        super(run, wiring, code.group(), totals);
        this.thread = new ProcessThread(this, code);
        this.now = start;
        limitClock();
        this.offset = run.states().offsetOf(pe);
        load(pe, words, offset);
    }

    /** Moves the next message on a link into the envelope. Before it suspends, it notes the link in {@link #wait}. */
    protected abstract void takeNext(LinkSpec<?> link);

    /** Moves the earliest message on the links of {@link #wait} into the envelope, or returns false at its deadline. */
    protected abstract boolean takeEarliest();

    /** The part of {@link #takeReceived} that needs no waiting. It may always refuse. */
    protected boolean takeArrived(NetworkSpec<?> network) {
        return false;
    }

    /** As {@link #takeEarliest}, for the network in {@link #wait}. */
    protected abstract boolean takeReceived(NetworkSpec<?> network);

    /** As {@link #takeEarliest}, for any mixture of links and networks. */
    protected abstract boolean takeFromAny();

    /** Returns when the executor has got as far as a time and step, which are ahead of the clock. */
    protected abstract void waitUntil(long time, int step);

    /**
     * Removes all that the sources in {@link #wait} have brought up to this clock. Puts the last in the envelope, or
     * returns false if there was none.
     */
    protected abstract boolean takeLatest();

    /** How many of the messages that wait for it arrived before a time, leaving out samples. */
    protected abstract long unreadBefore(long time);

    /** Follows a hold. */
    protected abstract void held();

    /** Follows a read, with the clock moved. */
    protected void hasRead() {}

    /** Follows the last thing that the process does in this phase. */
    protected void finished() {}

    /** Runs the process on the calling thread until it suspends or ends. */
    public final void resume(Carrier carrier) {
        if (coroutine == null) {
            coroutine = Coroutine.of(thread, run.stopSignal().uncaught);
        }
        coroutine.resume(carrier);
        if (activities != null) {
            activities.agenda.threads.resumeSuccessors(carrier);
        }
        store(words, offset);
    }

    /** Gives the worker back until the executor resumes this process. */
    protected final void suspend() {
        if (coroutine == null || !coroutine.suspend()) {
            IllegalStateException pinned = new PinnedException();
            fail(pinned);
            throw pinned;
        }
        checkOwner();
    }

    /** Ends the thread, if there is one. */
    public final void unwind(Carrier carrier) {
        thread.unwind(carrier);
    }

    /** Whether the process can still do anything in this phase. */
    public final boolean isActive() {
        return active;
    }

    /** The step that goes with {@link #clock}. */
    public final int step() {
        return step;
    }

    /** Follows a new layout, in which the process has these totals and its state may lie elsewhere. */
    public final void moveTo(WorkerTotals totals) {
        this.totals = totals;
        this.offset = run.states().offsetOf(self);
    }

    @Override
    public final void hold(long ticks) {
        checkOwner();
        long time = Time.after(now, ticks);
        if (time >= clockLimit && holdsOtherwise(time)) {
            return;
        }
        if (observer != null) {
            observer.held(self, now, time);
        }
        step = stepAt(time);
        now = time;
        held();
    }

    @Override
    @SuppressWarnings("unchecked") // The link has the type T.
    public final <T> T read(Link<T> link) {
        return (T) readNamed(link).payload();
    }

    @Override
    public final long readLong(Link<Long> link) {
        return readNamed(link).longValue();
    }

    @Override
    public final double readDouble(Link<Double> link) {
        return readNamed(link).doubleValue();
    }

    @Override
    public final <T> Message<T> read(Facility<T> facility) {
        checkOwner();
        listenTo(((FacilitySpec<T>) facility).linksTo(self), false);
        readOrdered(Time.NEVER, BlockingContext::awaitEarliest);
        return envelope.copy();
    }

    @Override
    public final <T> Message<T> readAny(List<? extends Link<? extends T>> links) {
        if (links.isEmpty()) {
            throw Misuse.noLinks();
        }
        listenTo(links, false);
        readOrdered(Time.NEVER, BlockingContext::awaitEarliest);
        return envelope.copy();
    }

    @Override
    public final <T> Optional<Message<T>> readAny(List<? extends Link<? extends T>> links, long timeout) {
        listenTo(links, false);
        return readOrdered(timeout, BlockingContext::awaitEarliest) ? Optional.of(envelope.copy()) : Optional.empty();
    }

    @Override
    public final <T> Message<T> receive(Network<T> network) {
        if (!receiveAtOnce(network)) {
            readOrdered(Time.NEVER, BlockingContext::awaitReceived);
        }
        return envelope.copy();
    }

    @Override
    public final <T> Optional<Message<T>> receive(Network<T> network, long timeout) {
        wait.only(joined(network));
        return readOrdered(timeout, BlockingContext::awaitReceived) ? Optional.of(envelope.copy()) : Optional.empty();
    }

    @Override
    public final <T> Optional<T> sample(Link<T> link) {
        return sample(link, List.of(link));
    }

    @Override
    public final <T> Optional<T> sample(Facility<T> facility) {
        checkOwner();
        return sample(facility, ((FacilitySpec<T>) facility).linksTo(self));
    }

    @Override
    public final <T> Awaitable<Message<T>> requestRead(Link<T> link) {
        return agenda().inbox().read(List.of(incoming(link, false)));
    }

    @Override
    public final <T> Awaitable<Message<T>> requestReceive(Network<T> network) {
        return agenda().inbox().read(List.of(joined(network)));
    }

    @Override
    public final Activity activity() {
        return agenda().requireCurrent();
    }

    @Override
    public final Agenda agenda() {
        checkOwner();
        if (activities == null) {
            activities = new ProcessActivities(this, thread.isServer());
            limitClock();
        }
        return activities.agenda;
    }

    @Override
    public final void timer(long delay, long payload) {
        timer(delay, Long.valueOf(payload));
    }

    @Override
    public final void timer(long delay, Object payload) {
        throw new IllegalStateException(
                "only a handler can set a timer; a process holds, reads with a timeout, or calls schedule");
    }

    @Override
    final void refuseCaller() {
        if (activities != null) {
            activities.agenda.threads.continueUnwinding();
        }
        thread.continueUnwinding();
        super.refuseCaller();
    }

    /** The body has returned, or has reached the end time. */
    final void finish() {
        active = false;
        unread = unreadBefore(now);
        yielded();
        finished();
    }

    @Override
    final long lastActive() {
        return activities == null ? now : activities.agenda.lastActive();
    }

    /** Whether, with every PE at rest, it is in a read that has a timeout. Activities answer for themselves. */
    final boolean awaitsTimeout() {
        return isActive() && activities == null && wait.deadline() != Time.NEVER;
    }

    /** The messages that arrived before its clock and were never read. Ask once, when nothing is left to happen. */
    final long unreadMessages() {
        return thread.hasReturned() ? 0 : unread + (active ? unreadBefore(now) : 0);
    }

    /** Is told of each message that comes when the process is no longer active. */
    protected final void dropped(long time, int port) {
        unread += time < now && !isSampled(port) ? 1 : 0;
    }

    protected final boolean isSampled(int port) {
        return envelope.wiring.connectionAt(self, port) instanceof LinkSpec<?> link && link.isSampled();
    }

    /** Moves the clock to a time and step before the end time. */
    final void moveClock(long time, int toStep) {
        if (time >= clockLimit) {
            passCheckpoint(time, toStep);
        }
        now = time;
        step = toStep;
    }

    /** The rare cases of a hold. Returns false if the clock is still to be moved. */
    private boolean holdsOtherwise(long time) {
        if (activities != null) {
            activities.agenda.hold(time - now);
            return true;
        }
        totals.noteDue(time);
        if (time >= until) {
            passEndTime(time);
            thread.beginUnwinding();
            finish();
            checkOwner();
        }
        passCheckpoint(time, 0);
        return false;
    }

    /** A process may run ahead of its partition, but not past a check of the stop condition that is yet to be made. */
    private void passCheckpoint(long time, int atStep) {
        if (time >= run.stopCondition().checkpoint()) {
            waitUntil(time, atStep);
        }
        totals.noteClock(time);
        limitClock();
    }

    private void limitClock() {
        clockLimit =
                activities != null ? 0 : Math.min(until, run.stopCondition().checkpoint());
    }

    private Envelope<Object> readNamed(Link<?> link) {
        checkOwner();
        LinkSpec<?> spec = incoming(link, false);
        if (activities != null) {
            activities.read(List.of(spec), Time.NEVER);
            return envelope;
        }
        yielded();
        takeNext(spec);
        arrive();
        return envelope;
    }

    /** Notes the network in {@link #wait}, and takes its next message if that is here. */
    private boolean receiveAtOnce(Network<?> network) {
        NetworkSpec<?> spec = joined(network);
        wait.only(spec);
        boolean taken = observer == null && activities == null && takeArrived(spec);
        if (taken) {
            arrive();
        }
        return taken;
    }

    private boolean readOrdered(long timeout, Consumer<BlockingContext> await) {
        if (activities != null) {
            return activities.read(wait.sources(), timeout);
        }
        if (timeout != Time.NEVER) {
            if (timeout < 0) {
                throw new IllegalArgumentException("a timeout cannot be negative, but is " + timeout);
            }
            long deadline = Time.plus(now, timeout);
            wait.giveUpAt(deadline, stepAt(deadline));
        }
        // The call cannot be inlined, so its callers stay small enough to be, and the message need not be allocated.
        IndirectCall.pass(await, this);
        return !timedOut;
    }

    private void awaitEarliest() {
        yielded();
        endRead(takeEarliest());
    }

    private void awaitReceived() {
        yielded();
        endRead(takeReceived((NetworkSpec<?>) wait.source(0)));
    }

    private void endRead(boolean taken) {
        timedOut = !taken;
        if (taken) {
            arrive();
            return;
        }
        moveClock(wait.deadline(), wait.deadlineStep());
        acceptTimeout();
        hasRead();
    }

    @SuppressWarnings("unchecked") // The links have the type T.
    private <T> Optional<T> sample(Object source, List<? extends Link<T>> links) {
        listenTo(links, true);
        if (samples == null) {
            samples = new HashMap<>();
        }
        yielded();
        if (takeLatest()) {
            samples.put(source, envelope.payload());
            arrive();
        }
        return Optional.ofNullable((T) samples.get(source));
    }

    /** Moves the clock to the message in the envelope, and counts that as delivered. */
    final void arrive() {
        long time = envelope.time();
        if (time >= clockLimit) {
            passCheckpoint(time, envelope.step());
        }
        // Whether the message or the clock is the later is a toss-up, so this picks the step without a branch.
        int ownStep = step & unlessLater(time, now);
        int messageStep = envelope.step() & unlessLater(now, time);
        step = Math.max(ownStep, messageStep);
        now = Math.max(now, time);
        accept();
        hasRead();
    }

    private void listenTo(List<? extends Link<?>> links, boolean sampling) {
        checkOwner();
        wait.clear();
        for (Link<?> link : links) {
            wait.add(incoming(link, sampling));
        }
    }
}

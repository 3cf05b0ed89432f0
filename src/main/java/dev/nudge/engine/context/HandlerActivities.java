package dev.nudge.engine.context;

import dev.nudge.Activity;
import dev.nudge.Awaitable;
import dev.nudge.Facility;
import dev.nudge.Link;
import dev.nudge.Message;
import dev.nudge.Network;
import dev.nudge.ProcessContext;
import dev.nudge.engine.activity.Agenda;
import dev.nudge.engine.activity.Host;
import dev.nudge.engine.platform.Coroutine;
import dev.nudge.engine.run.metrics.WorkerTotals;
import dev.nudge.engine.spec.Connection;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.FacilitySpec;
import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.Time;
import dev.nudge.engine.spec.Wiring;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The activities of one PE that is a handler, and their context. They run when an alarm reaches the PE, which is at least a
 * step after the messages that its handler is given at that time. An alarm is no event of the model's, and one that is no
 * longer wanted leaves no trace.
 */
final class HandlerActivities extends PeContext implements ProcessContext, Host {
    /** An alarm on its way, with the next later one. An alarm is set only if it is earlier than all of those. */
    private record Alarm(long time, int step, @Nullable Alarm next) {}

    private record Unread(Envelope<Object> message, long number) {}

    final Agenda agenda;

    /** The context that last served this PE. It changes with the layout. */
    private HandlerContext handler;

    /** By each source that an activity has ever read: its messages, which no longer go to the handler. */
    private @Nullable Map<Connection, Queue<Unread>> unread;

    private long arrivals;
    private @Nullable Alarm alarm;
    private boolean running;
    private boolean instantEnds;

    /** Called while the handler serves the PE. */
    HandlerActivities(HandlerContext handler, Wiring wiring) {
        super(handler.run, wiring, handler.group, handler.totals);
        this.handler = handler;
        this.self = handler.self;
        this.now = handler.now;
        this.step = handler.step;
        this.agenda = new Agenda(run, this);
    }

    /** Is shown each event of the PE first. If that is an alarm, it runs what is due and returns true. */
    boolean takesAlarm(HandlerContext server, @Nullable Object payload) {
        handler = server;
        totals = server.totals;
        if (payload instanceof Alarm rung) {
            ring(rung);
            return true;
        }
        return false;
    }

    /** Is shown the message in the handler's envelope. Returns true if activities read its source. */
    boolean takesMessage() {
        now = handler.now;
        step = handler.step;
        Queue<Unread> queue = unread == null ? null : unread.get(handler.envelope.connection());
        if (queue == null) {
            return false;
        }
        queue.add(new Unread(handler.envelope.copy(), arrivals++));
        if (agenda.isReading()) {
            agenda.inbox().recheck();
            setAlarm(now, stepAt(now));
        }
        return true;
    }

    @Override
    public Agenda agenda() {
        checkOwner();
        return agenda;
    }

    // The calls of the agenda.

    @Override
    public Advance advance(long time, boolean toEndOfInstant) {
        if (agenda.isReading() && deliverEarliest()) {
            return Advance.RECEIVED;
        }
        boolean reached = toEndOfInstant ? instantEnds : time <= now;
        instantEnds &= !toEndOfInstant;
        return reached ? Advance.REACHED : Advance.STOPPED;
    }

    @Override
    public void agendaGrew() {
        if (!running) {
            setNextAlarm();
        }
    }

    @Override
    public ProcessContext context() {
        return this;
    }

    @Override
    public WorkerTotals totals() {
        return totals;
    }

    @Override
    public boolean isCaller() {
        return isOwner() || (handler.isOwner() && handler.self == self);
    }

    @Override
    public void attach() {
        enter();
    }

    @Override
    public void detach() {
        leave();
    }

    @Override
    public void timedOut() {
        acceptTimeout();
    }

    @Override
    public void resuming(Coroutine coroutine) {
        // Only the activities' own threads ever suspend.
    }

    // The calls of the activities.

    @Override
    public Activity activity() {
        return agenda().requireCurrent();
    }

    @Override
    public void hold(long ticks) {
        agenda().hold(ticks);
    }

    @Override
    public <T> Awaitable<Message<T>> requestRead(Link<T> link) {
        return startRead(incoming(List.of(link)));
    }

    @Override
    public <T> Awaitable<Message<T>> requestReceive(Network<T> network) {
        return startRead(List.of(joined(network)));
    }

    @Override
    public <T> T read(Link<T> link) {
        return requestRead(link).await().payload();
    }

    @Override
    public long readLong(Link<Long> link) {
        return requestRead(link).await().longValue();
    }

    @Override
    public double readDouble(Link<Double> link) {
        return requestRead(link).await().doubleValue();
    }

    @Override
    public <T> Message<T> read(Facility<T> facility) {
        checkOwner();
        return this.<T>startRead(incoming(((FacilitySpec<T>) facility).linksTo(self)))
                .await();
    }

    @Override
    public <T> Message<T> readAny(List<? extends Link<? extends T>> links) {
        if (links.isEmpty()) {
            throw Misuse.noLinks();
        }
        return this.<T>startRead(incoming(links)).await();
    }

    @Override
    public <T> Optional<Message<T>> readAny(List<? extends Link<? extends T>> links, long timeout) {
        return within(timeout, startRead(incoming(links)));
    }

    @Override
    public <T> Message<T> receive(Network<T> network) {
        return requestReceive(network).await();
    }

    @Override
    public <T> Optional<Message<T>> receive(Network<T> network, long timeout) {
        return within(timeout, requestReceive(network));
    }

    @Override
    public <T> Optional<T> sample(Link<T> link) {
        throw Misuse.samplingInHandler();
    }

    @Override
    public <T> Optional<T> sample(Facility<T> facility) {
        throw Misuse.samplingInHandler();
    }

    @Override
    public void timer(long delay, long payload) {
        timer(delay, Long.valueOf(payload));
    }

    @Override
    public void timer(long delay, Object payload) {
        startTimer(delay, kindOf(payload), bitsOf(payload), payload);
    }

    @Override
    protected void setTimer(long time, long route, long origin, long payload, @Nullable Object object) {
        handler.setTimer(time, route, origin, payload, object);
    }

    @Override
    protected void post(int receiver, long time, long route, long origin, long payload, @Nullable Object object) {
        handler.post(receiver, time, route, origin, payload, object);
    }

    @Override
    protected void promised() {
        handler.promised();
    }

    @Override
    protected void latencyChanged(LinkSpec<?> link) {
        handler.latencyChanged(link);
    }

    @Override
    long lastActive() {
        return agenda.lastActive();
    }

    @Override
    void refuseCaller() {
        agenda.threads.continueUnwinding();
        super.refuseCaller();
    }

    private void ring(Alarm rung) {
        alarm = rung.next();
        int at = run.states().offsetOf(self);
        load(self, words, at);
        handler.self = self;
        running = true;
        if (rung.time() == now || rung.time() == agenda.nextTime()) {
            now = rung.time();
            step = rung.step();
            instantEnds = EndOfInstant.isAt(step);
            handler.leave();
            agenda.threads.runDue(handler.carrier());
            leave();
            yielded();
            totals.noteClock(now);
            settle();
        }
        if (!run.stopped()) {
            setNextAlarm();
        }
        running = false;
        store(words, at);
    }

    private void setNextAlarm() {
        long time = agenda.nextTime();
        if (time == now) {
            setAlarm(now, stepAt(now));
        } else if (agenda.awaitsEndOfInstant()) {
            setAlarm(now, EndOfInstant.nextFor(this));
        } else if (time < until) {
            setAlarm(time, 1);
        }
    }

    private void setAlarm(long time, int atStep) {
        if (alarm == null || Time.before(time, atStep, alarm.time(), alarm.step())) {
            alarm = new Alarm(time, atStep, alarm);
            long origin = (running ? this : handler).nextOrigin();
            handler.setTimer(time, Event.route(atStep, self, Event.OBJECT, Wiring.TIMER_PORT), origin, 0, alarm);
        }
    }

    private boolean deliverEarliest() {
        Connection from = null;
        Unread earliest = null;
        for (Connection source : agenda.inbox().sources()) {
            Unread first = unreadOf(source).peek();
            if (first != null && (earliest == null || first.number() < earliest.number())) {
                earliest = first;
                from = source;
            }
        }
        if (from != null) {
            agenda.inbox().deliver(from, unreadOf(from).remove().message());
        }
        return from != null;
    }

    private Queue<Unread> unreadOf(Connection source) {
        if (unread == null) {
            unread = new HashMap<>(2);
        }
        return unread.computeIfAbsent(source, _ -> new ArrayDeque<>(2));
    }

    private List<? extends Connection> incoming(List<? extends Link<?>> links) {
        checkOwner();
        return links.stream().map(link -> incoming(link, false)).toList();
    }

    private <T> Awaitable<Message<T>> startRead(List<? extends Connection> sources) {
        sources.forEach(this::unreadOf);
        return agenda.inbox().read(sources);
    }

    private static <T> Optional<Message<T>> within(long timeout, Awaitable<Message<T>> read) {
        return read.await(timeout) ? Optional.of(read.value()) : Optional.empty();
    }
}

package dev.nudge.engine.reference;

import dev.nudge.engine.context.BlockingContext;
import dev.nudge.engine.platform.Carrier;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.failure.Backlog;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.NetworkSpec;
import dev.nudge.engine.spec.PeCode;
import dev.nudge.engine.spec.Wiring;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** A process that never runs ahead: whenever it runs, exactly the messages up to its clock have arrived. */
final class ReferenceProcess extends BlockingContext {
    private final NavigableSet<Entry> agenda;
    private final Map<Integer, Queue<Entry.Arrival>> arrived = new HashMap<>();
    private Entry.@Nullable Turn turn;
    private boolean reading;

    ReferenceProcess(Run run, Wiring wiring, PeCode.Blocking code, int pe, long start, NavigableSet<Entry> agenda) {
        super(run, wiring, code, pe, start, run.totals(0));
        this.agenda = agenda;
        takeTurnAt(start, 0);
    }

    void arrive(Entry.Arrival message) {
        int port = Event.port(message.route());
        if (isActive()) {
            Queue<Entry.Arrival> queue = arrivedAt(port);
            if (isSampled(port)) {
                queue.clear();
            }
            queue.add(message);
            if (reading && wait.includes(port)) {
                takeTurnAt(message.time(), message.step());
            }
        } else {
            dropped(message.time(), port);
        }
    }

    void takeTurn(Carrier carrier) {
        turn = null;
        resume(carrier);
    }

    void countInto(Backlog backlog) {
        for (Queue<Entry.Arrival> queue : arrived.values()) {
            if (!queue.isEmpty()) {
                backlog.add(queue.element().route(), queue.size());
            }
        }
    }

    @Override
    protected void post(int receiver, long time, long route, long origin, long payload, @Nullable Object object) {
        agenda.add(new Entry.Arrival(time, route, origin, payload, object));
    }

    @Override
    protected long unreadBefore(long time) {
        return arrived.values().stream()
                .flatMap(Queue::stream)
                .filter(message -> message.time() < time && !isSampled(Event.port(message.route())))
                .count();
    }

    @Override
    protected void held() {
        waitUntil(clock(), step());
    }

    @Override
    protected void waitUntil(long time, int step) {
        takeTurnAt(time, step);
        suspend();
    }

    @Override
    protected boolean takeFromAny() {
        return takeEarliest();
    }

    @Override
    protected void takeNext(LinkSpec<?> link) {
        wait.only(link);
        takeEarliest();
    }

    @Override
    protected boolean takeEarliest() {
        if (takeArrived()) {
            return true;
        }
        if (wait.deadline() < run.until()) {
            takeTurnAt(wait.deadline(), wait.deadlineStep());
        }
        reading = true;
        suspend();
        reading = false;
        return takeArrived();
    }

    @Override
    protected boolean takeReceived(NetworkSpec<?> network) {
        return takeEarliest();
    }

    @Override
    protected boolean takeLatest() {
        boolean any = false;
        while (takeArrived()) {
            any = true;
        }
        return any;
    }

    private boolean takeArrived() {
        Queue<Entry.Arrival> earliest = null;
        for (int i = 0; i < wait.count(); i++) {
            Queue<Entry.Arrival> queue = arrivedAt(wait.port(i));
            if (!queue.isEmpty()
                    && (earliest == null || Entry.ORDER.compare(queue.element(), earliest.element()) < 0)) {
                earliest = queue;
            }
        }
        if (earliest != null) {
            earliest.remove().copyTo(envelope);
        }
        return earliest != null;
    }

    private Queue<Entry.Arrival> arrivedAt(int port) {
        return arrived.computeIfAbsent(port, _ -> new ArrayDeque<>(2));
    }

    private void takeTurnAt(long time, int step) {
        if (turn != null) {
            agenda.remove(turn);
        }
        turn = new Entry.Turn(time, step, id());
        agenda.add(turn);
    }
}

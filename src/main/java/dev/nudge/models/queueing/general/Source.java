package dev.nudge.models.queueing.general;

import dev.nudge.Context;
import dev.nudge.Handler;
import dev.nudge.Link;
import dev.nudge.Message;
import dev.nudge.models.queueing.spec.ArrivalSpec;
import dev.nudge.models.queueing.time.Schedule;
import dev.nudge.models.queueing.time.Tick;
import dev.nudge.models.queueing.time.Variate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The PE of one stream of arrivals. It sends each group of customers when the one before arrives. */
final class Source implements Handler<Long> {
    private final ArrivalSpec spec;
    private final int station;
    private final Tick tick;
    private final Link<Transfer> link;
    private final @Nullable LogCursor log;

    /** Whether the cursor is at an arrival that has yet to be sent. */
    private boolean pending;

    /** When the last arrival came, or the rate fell to 0 for good. Empty while more may come. */
    private OptionalLong endedAt = OptionalLong.empty();

    Source(ArrivalSpec spec, int station, Tick tick, Link<Transfer> link) {
        this.spec = spec;
        this.station = station;
        this.tick = tick;
        this.link = link;
        this.log = spec.times() instanceof ArrivalSpec.Replay replay ? new LogCursor(replay, tick) : null;
    }

    @Override
    public void handle(Context pe, Message<Long> timer) {
        sendNext(pe);
    }

    OptionalLong endedAt() {
        return endedAt;
    }

    void sendNext(Context pe) {
        switch (spec.times()) {
            case ArrivalSpec.Gaps(Variate gaps) -> send(pe, gaps.draw(pe.random(), tick));
            case ArrivalSpec.Rate(Schedule rate) -> sendAtRate(pe, rate);
            case ArrivalSpec.Replay _ -> sendFromLog(pe, Objects.requireNonNull(log));
        }
    }

    /** An exponential gap has no memory, so one that would pass a change of rate is drawn afresh from there. */
    private void sendAtRate(Context pe, Schedule schedule) {
        double rate = schedule.valueAt(pe.now(), tick);
        long change = schedule.nextChange(pe.now(), tick);
        long gap = rate == 0 ? Long.MAX_VALUE : tick.positiveTicks(pe.random().nextExponential() / rate);
        if (gap < change - pe.now()) {
            send(pe, gap);
        } else if (change != Long.MAX_VALUE) {
            pe.timer(change - pe.now(), 0L);
        } else {
            endedAt = OptionalLong.of(pe.now());
        }
    }

    /** All who come in one tick go in one message. */
    private void sendFromLog(Context pe, LogCursor cursor) {
        if (!pending && !cursor.advance(pe.random())) {
            endedAt = OptionalLong.of(pe.now());
            return;
        }
        long time = cursor.time();
        List<Transfer.Group> groups = new ArrayList<>(1);
        do {
            int customerClass = cursor.customerClass(spec.customerClass());
            long service = cursor.service();
            long count = spec.batch().draw(pe.random(), 1);
            if (!groups.isEmpty()
                    && groups.getLast().customerClass() == customerClass
                    && groups.getLast().loggedService() == service) {
                count += groups.removeLast().count();
            }
            groups.add(new Transfer.Group(customerClass, service, count));
            pending = cursor.advance(pe.random());
        } while (pending && cursor.time() == time);
        send(pe, time - pe.now(), groups);
    }

    private void send(Context pe, long gap) {
        int count = spec.batch().draw(pe.random(), 1);
        send(pe, gap, List.of(new Transfer.Group(spec.customerClass(), Customer.NOT_LOGGED, count)));
    }

    private void send(Context pe, long gap, List<Transfer.Group> groups) {
        pe.send(link, new Transfer(station, pe.now() + gap, true, groups), gap - link.latency());
        pe.timer(gap, 0L);
    }
}

package dev.nudge.models.queueing.general;

import dev.nudge.Context;
import dev.nudge.Handler;
import dev.nudge.Link;
import dev.nudge.Message;
import dev.nudge.models.queueing.spec.ArrivalSpec;
import dev.nudge.models.queueing.time.Schedule;
import dev.nudge.models.queueing.time.Tick;
import dev.nudge.models.queueing.time.Variate;
import java.util.List;

/** The PE of one stream of arrivals. It sends each group of customers when the one before arrives. */
final class Source implements Handler<Long> {
    private final ArrivalSpec spec;
    private final int station;
    private final Tick tick;
    private final Link<Transfer> link;
    private int nextEntry;

    Source(ArrivalSpec spec, int station, Tick tick, Link<Transfer> link) {
        this.spec = spec;
        this.station = station;
        this.tick = tick;
        this.link = link;
    }

    @Override
    public void handle(Context pe, Message<Long> timer) {
        sendNext(pe);
    }

    void sendNext(Context pe) {
        switch (spec.times()) {
            case ArrivalSpec.Gaps(Variate gaps) -> send(pe, gaps.draw(pe.random(), tick), 1);
            case ArrivalSpec.Rate(Schedule rate) -> sendAtRate(pe, rate);
            case ArrivalSpec.Replay replay -> sendFromLog(pe, replay);
        }
    }

    /** An exponential gap has no memory, so one that would pass a change of rate is drawn afresh from there. */
    private void sendAtRate(Context pe, Schedule schedule) {
        double rate = schedule.valueAt(pe.now(), tick);
        long change = schedule.nextChange(pe.now(), tick);
        long gap = rate == 0 ? Long.MAX_VALUE : tick.positiveTicks(pe.random().nextExponential() / rate);
        if (gap < change - pe.now()) {
            send(pe, gap, 1);
        } else if (change != Long.MAX_VALUE) {
            pe.timer(change - pe.now(), 0L);
        }
    }

    /** No message can arrive at time 0, so entries that early come one tick later. */
    private void sendFromLog(Context pe, ArrivalSpec.Replay replay) {
        while (nextEntry < replay.entries() && replay.timeOf(nextEntry) < 0) {
            nextEntry++;
        }
        if (nextEntry < replay.entries()) {
            int first = nextEntry;
            long time = tick.positiveTicks(replay.timeOf(first));
            while (nextEntry < replay.entries() && tick.positiveTicks(replay.timeOf(nextEntry)) == time) {
                nextEntry++;
            }
            send(pe, time - pe.now(), nextEntry - first);
        }
    }

    private void send(Context pe, long gap, int batches) {
        long count = 0;
        for (int batch = 0; batch < batches; batch++) {
            count += spec.batch().draw(pe.random(), 1);
        }
        Transfer.Group group = new Transfer.Group(spec.customerClass(), Customer.NOT_LOGGED, count);
        pe.send(link, new Transfer(station, pe.now() + gap, true, List.of(group)), gap - link.latency());
        pe.timer(gap, 0L);
    }
}

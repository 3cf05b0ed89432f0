package dev.nudge.engine.context;

import dev.nudge.Message;
import dev.nudge.ProcessContext;
import dev.nudge.engine.activity.Agenda;
import dev.nudge.engine.activity.Agendas;
import dev.nudge.engine.activity.Host;
import dev.nudge.engine.activity.Occurrence;
import dev.nudge.engine.platform.Coroutine;
import dev.nudge.engine.run.metrics.WorkerTotals;
import dev.nudge.engine.spec.Connection;
import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.NetworkSpec;
import dev.nudge.engine.spec.Time;
import java.util.List;
import java.util.Objects;

/**
 * The activities of a process. To its executor the PE is still one process: that holds until the agenda's next time, or,
 * if activities are reading, reads all their sources with that time as its deadline.
 */
final class ProcessActivities implements Host {
    final Agenda agenda;
    private final BlockingContext pe;

    /** Called on the process's thread. */
    ProcessActivities(BlockingContext pe, boolean server) {
        this.pe = pe;
        this.agenda = new Agenda(pe.run, this);
        agenda.threads.adopt(Objects.requireNonNull(pe.coroutine), server);
        Agendas.of(pe.run).add(agenda, false);
    }

    /** Waits for a message and puts it in the envelope, or returns false at the timeout. */
    boolean read(List<? extends Connection> sources, long timeout) {
        Occurrence<Message<Object>> read = agenda.inbox().read(sources);
        if (!read.await(timeout)) {
            return false;
        }
        ((Envelope<Object>) read.value()).copyTo(pe.envelope);
        return true;
    }

    @Override
    public Advance advance(long time, boolean toEndOfInstant) {
        int step = toEndOfInstant ? EndOfInstant.nextFor(pe) : time == pe.now ? pe.step : 0;
        if (agenda.isReading()) {
            if (take(time, step)) {
                pe.arrive();
                agenda.inbox().deliver(Objects.requireNonNull(pe.envelope.connection()), pe.envelope.copy());
                return Advance.RECEIVED;
            }
            pe.moveClock(time, step);
            pe.hasRead();
        } else if (time >= pe.until) {
            pe.finish();
            return Advance.STOPPED;
        } else if (time > pe.now || toEndOfInstant) {
            pe.moveClock(time, step);
            pe.held();
        }
        return Advance.REACHED;
    }

    @Override
    public int id() {
        return pe.id();
    }

    @Override
    public long clock() {
        return pe.now;
    }

    @Override
    public ProcessContext context() {
        return pe;
    }

    @Override
    public WorkerTotals totals() {
        return pe.totals;
    }

    @Override
    public boolean isCaller() {
        return pe.isOwner();
    }

    @Override
    public void attach() {
        pe.enter();
    }

    @Override
    public void detach() {
        pe.thread.beginUnwinding();
    }

    @Override
    public void agendaGrew() {
        // The process looks at its agenda before it waits.
    }

    @Override
    public void timedOut() {
        pe.acceptTimeout();
    }

    @Override
    public void resuming(Coroutine coroutine) {
        pe.coroutine = coroutine;
    }

    /** Moves the earliest message for any activity into the envelope, or returns false if there is none by a time. */
    private boolean take(long time, int step) {
        PendingRead wait = pe.wait;
        boolean anyNetwork = false;
        wait.clear();
        for (Connection source : agenda.inbox().sources()) {
            wait.add(source);
            anyNetwork |= source instanceof NetworkSpec;
        }
        wait.giveUpAt(time, step);
        pe.yielded();
        if (wait.count() > 1) {
            return anyNetwork ? pe.takeFromAny() : pe.takeEarliest();
        }
        if (wait.source(0) instanceof NetworkSpec<?> network) {
            return pe.takeReceived(network);
        }
        if (time != Time.NEVER) {
            return pe.takeEarliest();
        }
        pe.takeNext((LinkSpec<?>) wait.source(0));
        return true;
    }
}

package dev.nudge.engine.activity;

import dev.nudge.ProcessContext;
import dev.nudge.engine.platform.Coroutine;
import dev.nudge.engine.run.metrics.WorkerTotals;

/** What an {@link Agenda} needs of the PE that it belongs to, which is a process or a handler. */
public interface Host {
    /** How an {@link #advance} ended. */
    enum Advance {
        /** The clock is where it was asked to be, and no message came before. */
        REACHED,
        /** A message came first, and has been given to the {@link Inbox}. */
        RECEIVED,
        /** Nothing can run until the PE is called again, if it ever is. */
        STOPPED
    }

    /** The id of the PE. */
    int id();

    /** The PE's clock. */
    long clock();

    /** What activities and scheduled actions are given. */
    ProcessContext context();

    /** The share of the result that the PE's present worker writes. */
    WorkerTotals totals();

    /** Whether the caller is this PE's running code. */
    boolean isCaller();

    /** Makes the calling thread the one that runs this PE's code. */
    void attach();

    /** Takes the context away for good. */
    void detach();

    /** Moves the clock to a time, or to the end of the present instant, unless an awaited message comes first. */
    Advance advance(long time, boolean toEndOfInstant);

    /** Hears that the agenda has gained something to do. */
    void agendaGrew();

    /** Counts a timeout as delivered. */
    void timedOut();

    /** Hears which thread is about to be resumed. */
    void resuming(Coroutine coroutine);
}

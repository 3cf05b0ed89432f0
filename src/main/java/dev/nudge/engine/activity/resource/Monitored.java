package dev.nudge.engine.activity.resource;

import dev.nudge.engine.activity.Agenda;
import dev.nudge.engine.run.metrics.WorkerTotals;

/** What resources, stores, containers and signals have in common: a name, a PE that owns them, and statistics. */
abstract class Monitored {
    /** What an activity waits for at one of these. */
    interface Awaited {
        Monitored target();

        /** Whether it is a put, and so never the wait of an idle worker. */
        default boolean waitsForRoom() {
            return false;
        }
    }

    final Agenda agenda;
    final Statistics.Named statistics;

    private WorkerTotals worker;
    private Statistics.Share share;
    private long requests;

    Monitored(Agenda agenda, String kind, String name, String levelName) {
        if (name.isBlank()) {
            throw new IllegalArgumentException("a " + kind + " needs a name that is not blank");
        }
        this.agenda = agenda;
        this.statistics = Statistics.of(agenda.run()).named(kind, name, levelName);
        this.worker = agenda.host().totals();
        this.share = statistics.shareOf(worker);
    }

    /** Feeds one of the {@link Statistics}. */
    final void report(int metric, long value) {
        share().add(metric, agenda.now(), value);
    }

    /** Adds to one of the counts that are no metrics. */
    final void count(int which, long value) {
        share().count(which, value);
    }

    /** The PE may have moved to another worker since the last time. */
    private Statistics.Share share() {
        WorkerTotals present = agenda.host().totals();
        if (present != worker) {
            worker = present;
            share = statistics.shareOf(present);
        }
        return share;
    }

    final long nextRequestNumber() {
        return requests++;
    }

    final void requireCapacity(long capacity, long least) {
        if (capacity < least) {
            throw new IllegalArgumentException(
                    "the capacity of " + this + " must be at least " + least + ", but is " + capacity);
        }
    }

    @Override
    public final String toString() {
        return statistics.toString();
    }
}

package dev.nudge.engine.activity.resource;

import dev.nudge.Measurement;
import dev.nudge.engine.activity.Occurrence;
import dev.nudge.engine.activity.Wait;
import dev.nudge.engine.run.Run;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Judges whether the activities and the items that still wait when a run is cut short make its figures misleading. */
final class Backlogs {
    /** What is left matters if it is this share of all that was measured, and so many standard errors. */
    private static final double LEAST_SHARE = 0.01;

    private static final double SIGNIFICANT = 3;

    /** So does a queue this long, if it is this share of all who were served after the warm-up. */
    private static final int LONG_QUEUE = 100;

    private static final double LARGE_SHARE = 0.25;

    /** Idle workers wait on stores and signals. So it takes this many waits there, or fewer that are this much longer. */
    private static final int CROWD = 10;

    private static final double STUCK = 3;

    /** A store that has gained no more than this since its first item was taken has no backlog. */
    private static final int FEW_ITEMS = 50;

    /** The activities that wait for the things of one name. */
    private static final class Queue {
        /** Leaves out servers that wait for something to do. */
        private long heldUp;

        private @Nullable Wait longest;
    }

    private final Run run;
    private final long end;
    private final Map<Statistics.Named, Queue> queues = new HashMap<>();

    Backlogs(Run run) {
        this.run = run;
        this.end = run.measuredUntil();
    }

    void add(Wait wait) {
        add(wait, wait.awaited());
    }

    Optional<String> ofWaits() {
        List<Statistics.Named> found = those(this::leavesOutWaits);
        return found.stream()
                .max(Comparator.comparingLong(named -> named.sum(Statistics.QUEUE)))
                .map(worst -> worst + " ended with " + worst.sum(Statistics.QUEUE) + " left waiting"
                        + longestWaitFor(worst)
                        + (found.size() > 1 ? ", and " + (found.size() - 1) + " more have such queues" : "")
                        + ". Unfinished waits are in no mean or percentile, so those may be far too low. Run for"
                        + " longer, and if the queue then grows, add capacity");
    }

    Optional<String> ofItems() {
        return those(this::pilesUp).stream()
                .max(Comparator.comparingLong(named -> named.sum(Statistics.LEVEL)))
                .map(worst -> worst + " ended with " + worst.sum(Statistics.LEVEL)
                        + " items, far above its mean, beside "
                        + worst.sum(Statistics.TAKEN) + " that were taken. If they are jobs, they are unfinished and in"
                        + " no figure, and the waits grow with the run: take them faster, or put fewer");
    }

    private void add(Wait wait, Occurrence<?> awaited) {
        if (awaited instanceof Monitored.Awaited thing) {
            Queue queue = queueOf(thing.target().statistics);
            queue.heldUp += !wait.isServer() || thing.waitsForRoom() ? 1 : 0;
            queue.longest = queue.longest == null || wait.since() < queue.longest.since() ? wait : queue.longest;
        }
        awaited.pendingParts().forEach(part -> add(wait, part));
    }

    private Queue queueOf(Statistics.Named named) {
        return queues.computeIfAbsent(named, _ -> new Queue());
    }

    private List<Statistics.Named> those(Predicate<Statistics.Named> test) {
        return run.cutShort() ? Statistics.of(run).all().stream().filter(test).toList() : List.of();
    }

    private String longestWaitFor(Statistics.Named named) {
        Wait longest = queueOf(named).longest;
        return longest == null ? "" : ", the first since time " + longest.since() + longest.line();
    }

    /**
     * By Little's law, the area under the queue's length is the time of all the waits that ended. What it has beyond that
     * is the time of those left waiting, less that which was carried over from the warm-up.
     */
    private boolean leavesOutWaits(Statistics.Named named) {
        boolean isResource = named.kind.equals(PeResource.KIND);
        long left = isResource ? named.sum(Statistics.QUEUE) : queueOf(named).heldUp;
        if (left == 0) {
            return false;
        }
        Measurement waits = measure(named, Statistics.WAIT);
        double ended =
                (double) waits.total() + measure(named, Statistics.ABANDONED).total();
        double unfinished = area(named, Statistics.QUEUE) - ended;
        if (!isResource && left < CROWD) {
            return waits.count() >= CROWD
                    && unfinished > STUCK * ended
                    && unfinished > LARGE_SHARE * named.spanUntil(end);
        }
        double measured = ended + (isResource ? area(named, Statistics.LEVEL) : 0);
        double tolerance = Math.clamp(SIGNIFICANT / Math.sqrt((double) waits.count()), LEAST_SHARE, 1);
        return unfinished > tolerance * measured
                || (isResource && left > Math.max(LONG_QUEUE, LARGE_SHARE * waits.count()));
    }

    /** A store from which nothing is taken collects results, and one that is full at first is a stock. */
    private boolean pilesUp(Statistics.Named named) {
        double taken = (double) named.sum(Statistics.TAKEN);
        long level = named.sum(Statistics.LEVEL);
        long gained = level - named.sum(Statistics.FIRST_STOCK);
        if (taken == 0
                || gained <= Math.max(FEW_ITEMS, Math.max(LEAST_SHARE * taken, SIGNIFICANT * Math.sqrt(taken)))) {
            return false;
        }
        // A level that rises evenly from 0 ends this far above its mean over the span. Half of that is enough.
        double span = (double) named.spanUntil(end);
        double rise = span / (2.0 * end - span);
        return level > (1 + rise / 2) * measure(named, Statistics.LEVEL).mean();
    }

    private double area(Statistics.Named named, int level) {
        return measure(named, level).mean() * named.spanUntil(end);
    }

    private Measurement measure(Statistics.Named named, int metric) {
        return named.total(metric).measure(end, end);
    }
}

package dev.nudge.models.queueing.general;

import dev.nudge.models.queueing.spec.ArrivalSpec;
import dev.nudge.models.queueing.spec.NetworkFile;
import dev.nudge.models.queueing.spec.StationSpec;
import dev.nudge.models.queueing.spec.Treatment;
import dev.nudge.models.queueing.time.Variate;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.NavigableSet;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;

/**
 * Keeps the rule for ties at one station: a departure comes before an arrival at the same time. The engine orders them by
 * the PEs that they come from, so where the order matters, the arrival is postponed until the departure has happened.
 *
 * <p>A step that takes no time in the file takes a tick in the run, so times that tie in the file may be some ticks apart.
 * A departure that follows within that <em>slack</em> counts as a tie too.
 */
final class Ties {
    /** The slack is at most this share of a service, unless that is less than so many ticks. */
    private static final double MOST_SLACK_SHARE = 0.001;

    private static final int FEW_TICKS = 10;

    /** The timer of a service or a patience, and how many leave when it runs. It may have been cancelled since. */
    private record Departure(long time, long timer, int customers) {}

    /** An arrival that waits for the departures up to a time. */
    private record Postponed(long tiesUntil, Runnable admit) {}

    private final Station station;
    private final Cluster cluster;
    private final long slack;
    private final NavigableSet<Departure> departures =
            new TreeSet<>(Comparator.comparingLong(Departure::time).thenComparingLong(Departure::timer));
    private final Queue<Postponed> postponed = new ArrayDeque<>();

    Ties(Station station, NetworkFile file) {
        this.station = station;
        this.cluster = station.cluster();
        long service = file.tick().ticks(station.spec().treatment().service().mean());
        // Each station on the way may add two ticks, for an instant service and a link, and a log's first row adds one.
        this.slack =
                Math.min(2L * file.stations().size() + 1, Math.max(FEW_TICKS, (long) (MOST_SLACK_SHARE * service)));
    }

    /** Whether customers can arrive anywhere at times that are not spread out by chance. */
    static boolean canArise(NetworkFile file) {
        return file.stations().stream()
                .anyMatch(station -> station.customers() > 0
                        || station.arrivals().stream().anyMatch(Ties::hasSetTimes)
                        || station.call() != null
                        || (hasSetTimes(station)
                                && station.destinations().findAny().isPresent()));
    }

    /** Whether visits to a station can last for set times, other than none. */
    static boolean hasSetTimes(StationSpec station) {
        return station.treatments().stream().anyMatch(Ties::hasSetTimes);
    }

    private static boolean hasSetTimes(Treatment treatment) {
        Variate patience = treatment.patience();
        return treatment.logged()
                || (treatment.service().spread() == 0 && treatment.service().mean() > 0)
                || (patience != null && patience.spread() == 0);
    }

    private static boolean hasSetTimes(ArrivalSpec stream) {
        return stream.times() instanceof ArrivalSpec.Gaps(Variate gaps)
                ? gaps.spread() == 0
                : !(stream.times() instanceof ArrivalSpec.Rate);
    }

    /** Hears of a timer at which some customers will leave. */
    void expect(long timer, long delay, int customers) {
        while (!departures.isEmpty() && departures.first().time < cluster.now()) {
            departures.removeFirst();
        }
        departures.add(new Departure(cluster.now() + delay, timer, customers));
    }

    /** By how much the number of customers here changes once all that ties with the present has happened. */
    int change() {
        return postponed.size() - leavingBy(cluster.now() + slack, Integer.MAX_VALUE);
    }

    /** Whether an arrival must be postponed. It must if it would get ahead of one that is. */
    boolean holdsBack(boolean orderMatters) {
        return !postponed.isEmpty() || (orderMatters && anyLeavesBy(cluster.now() + slack));
    }

    void postpone(Runnable admit) {
        postponed.add(new Postponed(cluster.now() + slack, admit));
        cluster.watch(this);
    }

    boolean isIdle() {
        return postponed.isEmpty();
    }

    /** Whether the first postponed arrival need wait no longer. */
    boolean isReady() {
        return !anyLeavesBy(postponed.element().tiesUntil);
    }

    void admitFirst() {
        postponed.remove().admit.run();
    }

    /** Blocked customers leave when a departure further on makes room for them, so those count too. */
    private boolean anyLeavesBy(long time) {
        if (station.blockedBy().isEmpty()) {
            return leavingBy(time, 1) > 0;
        }
        Set<Station> reached = new HashSet<>(Set.of(station));
        Queue<Station> pending = new ArrayDeque<>(reached);
        for (Station each; (each = pending.poll()) != null; ) {
            Ties ties = each.ties();
            if (ties != null && ties.leavingBy(time, 1) > 0) {
                return true;
            }
            each.blockedBy().stream().filter(reached::add).forEach(pending::add);
        }
        return false;
    }

    /** How many are due to leave by a time. It stops counting when it has enough. */
    private int leavingBy(long time, int enough) {
        int count = 0;
        for (Iterator<Departure> each = departures.iterator(); each.hasNext() && count < enough; ) {
            Departure departure = each.next();
            if (departure.time > time) {
                break;
            }
            if (cluster.isPending(departure.timer)) {
                count += departure.customers;
            } else {
                each.remove();
            }
        }
        return count;
    }
}

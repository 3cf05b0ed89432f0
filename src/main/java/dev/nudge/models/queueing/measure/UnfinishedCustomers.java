package dev.nudge.models.queueing.measure;

import dev.nudge.models.queueing.spec.Reachability;
import dev.nudge.models.queueing.spec.StationSpec;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Judges whether the customers who are still inside at the end, and so in no mean or percentile, make those misleading. */
final class UnfinishedCustomers {
    /** See {@link Census#leavesOutMoreThan}. */
    private static final double LEAST_SHARE = 0.01;

    private static final double STANDARD_ERRORS = 2;

    /** A network may have thousands of stations, and chance must not single one out, so each has wider limits. */
    private static final double LEAST_SHARE_AT_STATION = 0.05;

    private static final double STANDARD_ERRORS_AT_STATION = 4;
    private static final int CROWD = 10;

    /** A queue has no steady state if it ends this long, and has been there for the second half of the run. */
    private static final int LONG_QUEUE = 100;

    /** A population or a patience can hold a long queue level. Where there is one, it must also end this far above its mean. */
    private static final double GROWTH = 1.5;

    private static final String ADVICE = " Means and percentiles cover only those who left, and may be far too low."
            + " Run for longer, with a longer warm-up; if the number then grows, add servers or admit fewer";

    private final Figures figures;
    private final NetworkMetrics network;
    private final List<VisitMetrics> stations;
    private final BitSet overloaded;
    private final List<BitSet> fromOutside;
    private final long end;

    /** {@code overloaded} are the stations that have been warned of already. */
    UnfinishedCustomers(Figures figures, NetworkMetrics network, List<VisitMetrics> stations, BitSet overloaded) {
        this.figures = figures;
        this.network = network;
        this.stations = stations;
        this.overloaded = overloaded;
        this.fromOutside = Reachability.visitorsFromOutside(figures.file().stations());
        this.end = figures.result().measuredUntil();
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        for (int index = 0; index < stations.size(); index++) {
            VisitMetrics visits = stations.get(index);
            if (!overloaded.get(index) && hasGrowingQueue(index)) {
                warnings.add("station \"" + visits.station.name() + "\" ended with " + visits.census.inside()
                        + " customers, and had a queue all through the second half of the run, so it may have no steady state. They are unfinished,"
                        + " and in no mean or percentile. Add servers, or admit fewer");
            }
        }
        if (!figures.result().cutShort()) {
            neverServed().ifPresent(warnings::add);
        } else if (overloaded.isEmpty() && warnings.isEmpty()) {
            ofNetwork().or(this::ofStations).ifPresent(warnings::add);
        }
        return warnings;
    }

    /** Losses, retries and shifts make the offered load hard to work out beforehand, so the run itself is judged. */
    private boolean hasGrowingQueue(int index) {
        VisitMetrics visits = stations.get(index);
        StationSpec station = visits.station;
        long left = visits.census.inside();
        boolean mayLevelOff =
                fromOutside.get(index).isEmpty() || station.batch().most() > 1 || visits.anyWithdrew;
        return station.capacity() == StationSpec.UNLIMITED
                && left > LONG_QUEUE + (long) station.servers()
                && visits.lastWithoutQueue < end / 2
                && (!mayLevelOff || left > GROWTH * visits.meanPresent(figures));
    }

    /** The customers of a closed class are meant to stay, so only their visits to stations are judged. */
    private Optional<String> ofNetwork() {
        BitSet open = new BitSet();
        fromOutside.forEach(open::or);
        return IntStream.range(0, network.classCount())
                .filter(index -> open.get(index) || network.completed(figures, index) > 0)
                .filter(index -> network.census(index).leavesOutMoreThan(LEAST_SHARE, STANDARD_ERRORS, end))
                .mapToObj(this::describeClass)
                .findFirst();
    }

    private String describeClass(int index) {
        Census census = network.census(index);
        String ofClass = network.classCount() == 1
                ? ""
                : " of class \"" + figures.file().classes().get(index).name() + "\"";
        VisitMetrics fullest = stations.stream()
                .max(Comparator.comparingLong(visits -> visits.census.inside()))
                .orElseThrow();
        boolean mostAreThere = 2 * fullest.census.inside() > network.unfinished();
        return "the customers" + ofClass + " who are unfinished at the end number " + census.inside() + ", beside "
                + census.left() + " who left"
                + (mostAreThere ? "; the fullest station is \"" + fullest.station.name() + "\"." : ".") + ADVICE;
    }

    private Optional<String> ofStations() {
        return stations.stream()
                .filter(visits -> visits.census.inside() >= CROWD)
                .filter(visits ->
                        visits.census.leavesOutMoreThan(LEAST_SHARE_AT_STATION, STANDARD_ERRORS_AT_STATION, end))
                .max(Comparator.comparingLong(visits -> visits.census.inside()))
                .map(worst -> "the visits to station \"" + worst.station.name() + "\" that are unfinished at the end"
                        + " number " + worst.census.inside() + ", beside " + worst.census.left() + " that ended."
                        + ADVICE);
    }

    /** A run that ends by itself leaves only those who can never be served. */
    private Optional<String> neverServed() {
        return stations.stream()
                .filter(visits -> visits.census.inside() > 0)
                .max(Comparator.comparingLong(visits -> visits.census.inside()))
                .map(worst -> "station \"" + worst.station.name() + "\" is left with " + worst.census.inside()
                        + " unfinished, who will never be served and are in no mean or percentile. Give its batch a"
                        + " \"wait\", or keep a server on duty for them");
    }
}

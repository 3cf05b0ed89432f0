package dev.nudge.models.queueing.spec;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Where customers and requests can go. */
public final class Reachability {
    private record Visit(int station, int customerClass) {}

    private Reachability() {}

    /** For each station, the classes that can come to it. */
    public static List<BitSet> visitors(List<StationSpec> stations) {
        return visitors(stations, _ -> true, true);
    }

    /** For each station, the classes in which customers from outside can come to it. */
    public static List<BitSet> visitorsFromOutside(List<StationSpec> stations) {
        return visitors(stations, _ -> true, false);
    }

    /** Whether a customer who is at a station can come to it again. */
    public static boolean canReturn(List<StationSpec> stations, int station) {
        return onwards(
                        stations.get(station).destinations(),
                        at -> stations.get(at).destinations(),
                        new BitSet())
                .get(station);
    }

    /** As {@link #visitors(List)}, of the customers of some streams and perhaps of those who are there at the start. */
    static List<BitSet> visitors(List<StationSpec> stations, Predicate<ArrivalSpec> streams, boolean fromTheStart) {
        Deque<Visit> pending = new ArrayDeque<>();
        for (int index = 0; index < stations.size(); index++) {
            StationSpec station = stations.get(index);
            int at = index;
            station.arrivals().stream()
                    .filter(streams)
                    .flatMapToInt(ArrivalSpec::classes)
                    .forEach(type -> pending.add(new Visit(at, type)));
            for (int type = 0; type < station.treatments().size(); type++) {
                if (fromTheStart && station.treatments().get(type).customers() > 0) {
                    pending.add(new Visit(index, type));
                }
            }
        }
        List<BitSet> visitors =
                Stream.generate(BitSet::new).limit(stations.size()).toList();
        while (!pending.isEmpty()) {
            Visit visit = pending.remove();
            if (!visitors.get(visit.station()).get(visit.customerClass())) {
                visitors.get(visit.station()).set(visit.customerClass());
                addNext(stations.get(visit.station()), visit.customerClass(), pending);
            }
        }
        return visitors;
    }

    /** The stations that can serve the requests of a station that makes calls, or the requests that those give rise to. */
    public static BitSet ofRequests(List<StationSpec> stations, StationSpec caller) {
        BitSet reached = new BitSet();
        caller.join().forEach(reached::set);
        onwards(caller.successors(), at -> stations.get(at).destinations(), reached);
        caller.join().forEach(reached::clear);
        return reached;
    }

    /** Adds to a set all that can be reached from some stations without passing one that is in it already. */
    static BitSet onwards(IntStream from, IntFunction<IntStream> moves, BitSet reached) {
        Deque<Integer> pending = new ArrayDeque<>();
        from.forEach(pending::add);
        while (!pending.isEmpty()) {
            int index = pending.remove();
            if (!reached.get(index)) {
                reached.set(index);
                moves.apply(index).forEach(pending::add);
            }
        }
        return reached;
    }

    private static void addNext(StationSpec station, int customerClass, Deque<Visit> pending) {
        Treatment treatment = station.treatments().get(customerClass);
        List<Integer> classes =
                new ArrayList<>(treatment.becomes().probabilities().keySet());
        if (treatment.becomes().sum() < 1 - Chances.ROUNDING) {
            classes.add(customerClass);
        }
        IntStream.concat(
                        treatment.routes().stream().mapToInt(Treatment.Route::station),
                        treatment.routes().isEmpty() ? IntStream.empty() : station.join())
                .forEach(next -> classes.forEach(type -> pending.add(new Visit(next, type))));
        // One who is lost or reneges keeps its class, and one who makes a call has changed it by then.
        station.onFailure().ifPresent(next -> {
            pending.add(new Visit(next, customerClass));
            if (station.call() != null) {
                classes.forEach(type -> pending.add(new Visit(next, type)));
            }
        });
    }
}

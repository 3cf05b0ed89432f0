package dev.nudge.models.queueing.spec;

import dev.nudge.Model;
import dev.nudge.models.queueing.time.Schedule;
import dev.nudge.models.queueing.time.Variate;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Locale;

/**
 * The load that arrivals from outside put on each station of a network of one class, from the traffic equations. What
 * those cannot tell, as the flow out of a station that loses customers, is taken as nothing. So no load is too high.
 */
public final class Traffic {
    private static final long MOST_WORK = 20_000_000;
    private static final int MOST_SWEEPS = 100_000;
    private static final double ROUNDING = 1e-9;

    private Traffic() {}

    /**
     * Warns of each station that cannot keep up, and returns their indices. At exactly its capacity, one does keep up if
     * nothing is random.
     */
    public static BitSet warnOfOverload(NetworkFile file, Model model) {
        BitSet overloaded = new BitSet();
        if (file.classes().size() > 1) {
            return overloaded;
        }
        List<StationSpec> stations = file.stations();
        double[] load = loads(stations);
        boolean[] random = randomInputs(stations, load);
        for (int i = 0; i < load.length; i++) {
            boolean full = load[i] >= 1 - ROUNDING;
            if (load[i] > 1 + ROUNDING
                    || (full
                            && (random[i]
                                    || !stations.get(i).treatment().service().isConstant()))) {
                overloaded.set(i);
                model.warn(String.format(
                        Locale.ROOT,
                        "station \"%s\" is offered %.0f%% of its capacity, so its queue has no steady state: ever"
                                + " more customers are unfinished, and its waits grow with the run. Add servers, or admit fewer",
                        stations.get(i).name(),
                        100 * load[i]));
            }
        }
        return overloaded;
    }

    /** Each station's arrival rate over its capacity. Rates only rise from sweep to sweep, so none is too high. */
    private static double[] loads(List<StationSpec> stations) {
        double[] rate = new double[stations.size()];
        double[] passedOn = new double[rate.length];
        Arrays.setAll(
                rate,
                i -> stations.get(i).arrivals().stream()
                        .mapToDouble(Traffic::rate)
                        .sum());
        double[] capacity = stations.stream().mapToDouble(Traffic::capacity).toArray();
        List<List<Treatment.Route>> routes =
                stations.stream().map(Traffic::routes).toList();
        long size = stations.stream()
                .mapToLong(station -> 1L + station.treatment().routes().size())
                .sum();
        boolean rising = true;
        for (long sweep = 0; rising && sweep < Math.min(MOST_SWEEPS, MOST_WORK / size); sweep++) {
            rising = false;
            for (int i = 0; i < rate.length; i++) {
                // An overloaded station passes on no more than it can serve.
                double more = Math.min(rate[i], capacity[i]) - passedOn[i];
                rising |= more > 1e-12 * rate[i];
                passedOn[i] += more;
                for (Treatment.Route route : routes.get(i)) {
                    rate[route.station()] += more * route.probability();
                }
            }
        }
        Arrays.setAll(rate, i -> rate[i] / capacity[i]);
        return rate;
    }

    /** Whether the number of customers who have reached each station strays ever further from its mean. */
    private static boolean[] randomInputs(List<StationSpec> stations, double[] load) {
        Deque<Integer> pending = new ArrayDeque<>();
        for (int i = 0; i < load.length; i++) {
            StationSpec station = stations.get(i);
            if (station.arrivals().stream().anyMatch(Traffic::isRandom)) {
                pending.add(i);
            }
            boolean pacedByRandomService =
                    load[i] >= 1 - ROUNDING && !station.treatment().service().isConstant();
            boolean byChance = station.routing() == StationSpec.Routing.RANDOM;
            for (Treatment.Route route : routes(station)) {
                if (load[i] > 0 && (pacedByRandomService || (byChance && route.probability() < 1))) {
                    pending.add(route.station());
                }
            }
        }
        boolean[] random = new boolean[load.length];
        while (!pending.isEmpty()) {
            int station = pending.remove();
            // An overloaded station is never idle, so its departures do not depend on its arrivals.
            if (!random[station] && load[station] <= 1 + ROUNDING) {
                routes(stations.get(station)).forEach(route -> pending.add(route.station()));
            }
            random[station] = true;
        }
        return random;
    }

    private static double rate(ArrivalSpec stream) {
        double groups = 0;
        if (stream.times() instanceof ArrivalSpec.Gaps(Variate gaps)) {
            groups = 1 / gaps.mean();
        } else if (stream.times() instanceof ArrivalSpec.Rate(Schedule rate) && !rate.changes()) {
            groups = rate.most();
        }
        double size = stream.batch().probabilities().entrySet().stream()
                .mapToDouble(chance -> chance.getKey() * chance.getValue())
                .sum();
        return groups * Math.max(1, size);
    }

    private static boolean isRandom(ArrivalSpec stream) {
        boolean paced = stream.times() instanceof ArrivalSpec.Gaps(Variate gaps) && gaps.isConstant();
        return rate(stream) > 0 && (!paced || stream.batch().probabilities().size() > 1);
    }

    /** Whether everyone who comes stays to be served, one by one, by servers that are always there. */
    private static boolean servesAll(StationSpec station) {
        return station.capacity() == StationSpec.UNLIMITED
                && station.treatment().patience() == null
                && !station.treatment().logged()
                && station.batch().most() == 1
                && !station.staffing().servers().changes()
                && station.staffing().breakdown() == null;
    }

    private static double capacity(StationSpec station) {
        return servesAll(station)
                ? station.servers() / station.treatment().service().mean()
                : Double.POSITIVE_INFINITY;
    }

    /** The shares of a station's customers that are known to go on to each other. */
    private static List<Treatment.Route> routes(StationSpec station) {
        List<Treatment.Route> routes = station.treatment().routes();
        if (!servesAll(station) || station.call() != null || (station.routing().looksAtQueues() && routes.size() > 1)) {
            return List.of();
        }
        double weights = Math.max(1, 1 - station.treatment().leaving());
        return routes.stream()
                .map(route -> new Treatment.Route(route.station(), route.probability() / weights))
                .toList();
    }
}

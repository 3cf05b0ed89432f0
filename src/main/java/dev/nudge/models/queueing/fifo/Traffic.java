package dev.nudge.models.queueing.fifo;

import dev.nudge.Model;
import dev.nudge.models.queueing.spec.StationSpec;
import dev.nudge.models.queueing.spec.Treatment;
import dev.nudge.models.queueing.time.Variate;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Locale;

/** The load that arrivals from outside put on each station, from the traffic equations. */
final class Traffic {
    private static final long MOST_WORK = 20_000_000;
    private static final int MOST_SWEEPS = 100_000;
    private static final double ROUNDING = 1e-9;

    private Traffic() {}

    /** Warns of each station that cannot keep up. At exactly its capacity, one does keep up if nothing is random. */
    static void warnOfOverload(List<StationSpec> stations, Model model) {
        double[] load = loads(stations);
        boolean[] random = randomInputs(stations, load);
        for (int i = 0; i < load.length; i++) {
            boolean full = load[i] >= 1 - ROUNDING;
            if (load[i] > 1 + ROUNDING
                    || (full
                            && (random[i]
                                    || !stations.get(i).treatment().service().isConstant()))) {
                model.warn(String.format(
                        Locale.ROOT,
                        "station \"%s\" is offered %.0f%% of its capacity, so its queue has no steady state",
                        stations.get(i).name(),
                        100 * load[i]));
            }
        }
    }

    /** Each station's arrival rate over its capacity. Rates only rise from sweep to sweep, so none is too high. */
    private static double[] loads(List<StationSpec> stations) {
        double[] rate = new double[stations.size()];
        double[] passedOn = new double[rate.length];
        for (int i = 0; i < rate.length; i++) {
            Variate arrivals = FifoNetwork.gaps(stations.get(i));
            rate[i] = arrivals == null ? 0 : 1 / arrivals.mean();
        }
        long size = stations.stream()
                .mapToLong(station -> 1L + station.treatment().routes().size())
                .sum();
        boolean rising = true;
        for (long sweep = 0; rising && sweep < Math.min(MOST_SWEEPS, MOST_WORK / size); sweep++) {
            rising = false;
            for (int i = 0; i < rate.length; i++) {
                // An overloaded station passes on no more than it can serve.
                double more = Math.min(rate[i], capacity(stations.get(i))) - passedOn[i];
                rising |= more > 1e-12 * rate[i];
                passedOn[i] += more;
                for (Treatment.Route route : stations.get(i).treatment().routes()) {
                    rate[route.station()] += more * route.probability();
                }
            }
        }
        Arrays.setAll(rate, i -> rate[i] / capacity(stations.get(i)));
        return rate;
    }

    /** Whether the number of customers who have reached each station strays ever further from its mean. */
    private static boolean[] randomInputs(List<StationSpec> stations, double[] load) {
        Deque<Integer> pending = new ArrayDeque<>();
        for (int i = 0; i < load.length; i++) {
            StationSpec station = stations.get(i);
            Variate gaps = FifoNetwork.gaps(station);
            if (gaps != null && !gaps.isConstant()) {
                pending.add(i);
            }
            boolean pacedByRandomService =
                    load[i] >= 1 - ROUNDING && !station.treatment().service().isConstant();
            for (Treatment.Route route : station.treatment().routes()) {
                if (load[i] > 0 && (pacedByRandomService || route.probability() < 1)) {
                    pending.add(route.station());
                }
            }
        }
        boolean[] random = new boolean[load.length];
        while (!pending.isEmpty()) {
            int station = pending.remove();
            // An overloaded station is never idle, so its departures do not depend on its arrivals.
            if (!random[station] && load[station] <= 1 + ROUNDING) {
                stations.get(station).treatment().routes().forEach(route -> pending.add(route.station()));
            }
            random[station] = true;
        }
        return random;
    }

    private static double capacity(StationSpec station) {
        return station.servers() / station.treatment().service().mean();
    }
}

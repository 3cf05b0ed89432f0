package dev.nudge.models.queueing;

import dev.nudge.Model;
import java.util.List;
import java.util.Locale;

/** The load that arrivals from outside put on each station, from the traffic equations. */
final class Traffic {
    private static final long MOST_WORK = 20_000_000;
    private static final int MOST_SWEEPS = 100_000;

    private Traffic() {}

    /** Warns of each station that cannot keep up. Rates only rise from sweep to sweep, so no warning is false. */
    static void warnOfOverload(List<StationSpec> stations, Model model) {
        double[] rate = new double[stations.size()];
        double[] passedOn = new double[rate.length];
        for (int i = 0; i < rate.length; i++) {
            Variate arrivals = stations.get(i).arrivals();
            rate[i] = arrivals == null ? 0 : 1 / arrivals.mean();
        }
        long size = stations.stream()
                .mapToLong(station -> 1L + station.routes().size())
                .sum();
        boolean rising = true;
        for (long sweep = 0; rising && sweep < Math.min(MOST_SWEEPS, MOST_WORK / size); sweep++) {
            rising = false;
            for (int i = 0; i < rate.length; i++) {
                // An overloaded station passes on no more than it can serve.
                double more = Math.min(rate[i], capacity(stations.get(i))) - passedOn[i];
                rising |= more > 1e-12 * rate[i];
                passedOn[i] += more;
                for (StationSpec.Route route : stations.get(i).routes()) {
                    rate[route.station()] += more * route.probability();
                }
            }
        }
        for (int i = 0; i < rate.length; i++) {
            double load = rate[i] / capacity(stations.get(i));
            if (load >= 1 - 1e-9) {
                model.warn(String.format(
                        Locale.ROOT,
                        "station \"%s\" is offered %.0f%% of its capacity, so its queue has no steady state",
                        stations.get(i).name(),
                        100 * load));
            }
        }
    }

    private static double capacity(StationSpec station) {
        return station.servers() / station.service().mean();
    }
}

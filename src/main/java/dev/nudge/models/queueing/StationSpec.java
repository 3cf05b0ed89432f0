package dev.nudge.models.queueing;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A station as its file describes it.
 *
 * @param delay the travel time to the next station, in the file's unit
 * @param customers those at the station at the start
 * @param arrivals the time between arrivals from outside, if there are any
 */
record StationSpec(
        String name,
        int servers,
        Variate service,
        double delay,
        List<Route> routes,
        int customers,
        @Nullable Variate arrivals) {

    /** Probabilities that add up to within this of 1 add up to 1. */
    static final double ROUNDING = 1e-9;

    /** The chance that a customer leaves the network after this station. */
    double leaving() {
        return 1 - routes.stream().mapToDouble(Route::probability).sum();
    }

    /** The chance of going on to the station at an index. */
    record Route(int station, double probability) {}
}

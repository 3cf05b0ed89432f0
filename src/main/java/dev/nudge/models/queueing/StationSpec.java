package dev.nudge.models.queueing;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A station as its file describes it.
 *
 * @param delay the travel time to the next station, in ticks
 * @param customers those at the station at the start
 * @param arrivals the time between arrivals from outside, if there are any
 */
record StationSpec(
        String name,
        int servers,
        Variate service,
        long delay,
        List<Route> routes,
        int customers,
        @Nullable Variate arrivals) {

    /** The chance of going on to the station at an index. */
    record Route(int station, double probability) {}
}

package dev.nudge.models.queueing.spec;

import dev.nudge.models.queueing.time.Variate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What happens to one class of customers at one station.
 *
 * @param logged whether each is served for the time that its row of a log gives. {@code service} is then a constant 0
 * @param becomes the classes that they may change to on leaving
 * @param customers those at the station at the start
 */
public record Treatment(
        Variate service,
        boolean logged,
        @Nullable Variate patience,
        List<Route> routes,
        Chances becomes,
        int customers) {
    /** The chance of going on to the station at an index. Under a routing rule other than chance, it is a weight. */
    public record Route(int station, double probability) {}

    /** The chance that a customer leaves the network after this station; below 0 if weights add up to more than 1. */
    public double leaving() {
        return 1 - routes.stream().mapToDouble(Route::probability).sum();
    }
}

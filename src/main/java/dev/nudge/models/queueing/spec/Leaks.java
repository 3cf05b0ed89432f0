package dev.nudge.models.queueing.spec;

import dev.nudge.Model;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Finds stations after which customers leave the network although the file probably meant them to stay. */
public final class Leaks {
    private static final int MOST_WARNINGS = 10;

    /** What equal shares can lose by being cut to two decimals, as three of 0.33 do. */
    private static final double TRUNCATION = 0.0101;

    private Leaks() {}

    /** Networks with several classes, or with calls, are not checked. */
    public static void warnOfLostCustomers(NetworkFile file, Model model) {
        List<StationSpec> stations = file.stations();
        if (file.classes().size() > 1 || stations.stream().anyMatch(station -> station.call() != null)) {
            return;
        }
        boolean[] open = reachable(stations, station -> !station.arrivals().isEmpty());
        boolean[] populated = reachable(stations, station -> station.customers() > 0);
        IntStream.range(0, stations.size())
                .filter(i -> stations.get(i).treatment().leaving() > Chances.ROUNDING)
                .filter(i -> open[i] ? hasTruncatedShares(stations.get(i)) : populated[i])
                .limit(MOST_WARNINGS)
                .forEach(i -> model.warn(
                        "the probabilities after station \"" + stations.get(i).name()
                                + "\" fall short of 1 by " + missing(stations.get(i))
                                + ", so that share of its customers leaves the network"
                                + (open[i] ? "" : ", and no arrivals replace them")));
    }

    private static boolean hasTruncatedShares(StationSpec station) {
        return station.treatment().routes().size() > 2
                && station.treatment().leaving() <= TRUNCATION
                && station.treatment().routes().stream()
                                .map(Treatment.Route::probability)
                                .distinct()
                                .count()
                        == 1;
    }

    private static String missing(StationSpec station) {
        return new BigDecimal(station.treatment().leaving(), new MathContext(6))
                .stripTrailingZeros()
                .toPlainString();
    }

    private static boolean[] reachable(List<StationSpec> stations, Predicate<StationSpec> isStart) {
        boolean[] reached = new boolean[stations.size()];
        Deque<Integer> pending = new ArrayDeque<>();
        IntStream.range(0, reached.length)
                .filter(i -> isStart.test(stations.get(i)))
                .forEach(pending::add);
        while (!pending.isEmpty()) {
            int station = pending.remove();
            if (!reached[station]) {
                reached[station] = true;
                stations.get(station).destinations().forEach(pending::add);
            }
        }
        return reached;
    }
}

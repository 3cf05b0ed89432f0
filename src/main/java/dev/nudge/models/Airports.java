package dev.nudge.models;

import dev.nudge.Link;
import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Pe;
import dev.nudge.Scenario;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Planes fly between airports, queue for one runway, turn round and leave. A link's latency is its flight time. */
public final class Airports implements Scenario {
    private static final long MINUTE = 60;
    private static final double EARTH_RADIUS_KM = 6371;
    private static final double KM_PER_HOUR = 850;
    private static final long CLIMB_AND_DESCENT = 15 * MINUTE;

    private record Site(String code, double latitude, double longitude) {
        long flightTo(Site other) {
            double north = StrictMath.toRadians(latitude);
            double otherNorth = StrictMath.toRadians(other.latitude);
            double cosine = StrictMath.sin(north) * StrictMath.sin(otherNorth)
                    + StrictMath.cos(north)
                            * StrictMath.cos(otherNorth)
                            * StrictMath.cos(StrictMath.toRadians(longitude - other.longitude));
            return CLIMB_AND_DESCENT
                    + Math.round(EARTH_RADIUS_KM * StrictMath.acos(cosine) / KM_PER_HOUR * 60 * MINUTE);
        }
    }

    private static final List<Site> SITES = List.of(
            new Site("SAN", 32.7, -117.2),
            new Site("LAX", 33.9, -118.4),
            new Site("JFK", 40.6, -73.8),
            new Site("ORD", 42.0, -87.9),
            new Site("LHR", 51.5, -0.5),
            new Site("HND", 35.6, 139.8),
            new Site("SYD", -33.9, 151.2),
            new Site("GRU", -23.4, -46.5),
            new Site("DXB", 25.3, 55.4),
            new Site("JNB", -26.1, 28.2),
            new Site("SIN", 1.4, 104.0),
            new Site("CDG", 49.0, 2.5),
            new Site("DEL", 28.6, 77.1),
            new Site("MEX", 19.4, -99.1),
            new Site("PEK", 40.1, 116.6),
            new Site("CAI", 30.1, 31.4));

    @Override
    public void build(Model model, Parameters parameters) {
        List<Site> sites = SITES.subList(0, parameters.integer("airports", 12, 2, SITES.size()));
        int planes = parameters.integer("planes", 40);
        long landing = parameters.integer("landing", 3) * MINUTE;
        double turnaround = parameters.integer("turnaround", 60) * (double) MINUTE;
        model.tick(Duration.ofSeconds(1));
        model.unit("min", MINUTE);
        model.until(model.ticks(Duration.ofDays(30)));

        Metric circling = model.histogram("circling").inTicks();
        List<Pe> airports = sites.stream().map(site -> model.pe(site.code())).toList();
        for (int from = 0; from < sites.size(); from++) {
            List<Link<Long>> routes = new ArrayList<>();
            for (int to = 0; to < sites.size(); to++) {
                if (to != from) {
                    routes.add(model.link(
                            airports.get(from),
                            airports.get(to),
                            sites.get(from).flightTo(sites.get(to))));
                }
            }
            long[] runwayFree = {0};
            airports.get(from)
                    .<Long>handler(
                            pe -> {
                                for (long plane = 0; plane < planes; plane++) {
                                    pe.timer(Math.round(pe.random().exponential(turnaround)), plane);
                                }
                            },
                            (pe, plane) -> {
                                if (plane.isTimer()) {
                                    pe.send(routes.get(pe.random().nextInt(routes.size())), plane.longValue());
                                    return;
                                }
                                long wait = Math.max(0, runwayFree[0] - pe.now());
                                runwayFree[0] = pe.now() + wait + landing;
                                pe.record(circling, wait);
                                pe.timer(
                                        wait + landing + Math.round(pe.random().exponential(turnaround)),
                                        plane.longValue());
                            });
        }
        model.output("landings", result -> result.metric("circling").count());
        model.output("meanCircling", result -> result.metric("circling").mean() / MINUTE);
    }
}

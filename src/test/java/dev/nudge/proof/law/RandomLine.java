package dev.nudge.proof.law;

import static dev.nudge.models.queueing.Networks.output;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.nudge.Result;
import dev.nudge.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Stations in a row, with nothing random and many ties. Its figures can be worked out station by station in whole numbers,
 * with no simulator. Each way to spell it must give those, and the same metrics and warnings.
 */
public final class RandomLine {
    private static final int NO_LIMIT = Integer.MAX_VALUE;

    /** The ticks that steps of no time add are far below this, and one customer more or less is far above. */
    private static final double TOLERANCE = 1e-3;

    /** {@code gap} is between its arrivals from outside: 0 for none, and -1 for those of the log. */
    private record Station(int servers, int service, int capacity, int delay, int gap) {}

    private enum Spelling {
        /** The keys of the first release, so that a line with no capacity and no log is a plain network. */
        PLAIN("next: {%s: 1}"),
        BY_NAME("next: %s"),
        /** This puts the stations in one PE. */
        BALANCED("next: [%s], routing: shortest-queue"),
        /** The names sort against the flow, and so do the PEs. */
        BACKWARDS("next: %s, discipline: fifo");

        final String route;

        Spelling(String route) {
            this.route = route;
        }
    }

    private final List<Station> stations = new ArrayList<>();
    private final double until;
    private final Spelling spelling;

    public RandomLine(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        boolean plain = random.nextInt(4) == 0;
        for (int index = random.nextInt(2, 5); index > 0; index--) {
            int servers = random.nextInt(1, 3);
            boolean hasArrivals = stations.isEmpty() || random.nextInt(3) == 0;
            stations.add(new Station(
                    servers,
                    random.nextInt(1, 5),
                    plain || random.nextInt(4) == 0 ? NO_LIMIT : servers + random.nextInt(2),
                    random.nextInt(2),
                    !hasArrivals ? 0 : !plain && random.nextInt(4) == 0 ? -1 : random.nextInt(1, 5)));
        }
        until = random.nextInt(20, 60) + 0.5;
        spelling = Spelling.values()[random.nextInt(Spelling.values().length)];
    }

    public Scenario scenario() {
        return NetworkText.load(yaml(spelling));
    }

    public void checkLaws() {
        Result plain = check(Spelling.PLAIN);
        for (Spelling other : List.of(Spelling.BY_NAME, Spelling.BALANCED)) {
            Result result = check(other);
            assertThat(result.metrics().keySet())
                    .as(yaml(other))
                    .containsExactlyElementsOf(plain.metrics().keySet());
            assertThat(result.outputs().keySet())
                    .containsExactlyElementsOf(plain.outputs().keySet());
            // Where streams merge, two arrivals can tie. No rule says which is first, and so whose age is left out.
            if (stations.stream().skip(1).allMatch(station -> station.gap == 0)) {
                assertThat(result.warnings()).as(yaml(other)).isEqualTo(plain.warnings());
            }
        }
        check(Spelling.BACKWARDS);
    }

    private Result check(Spelling spelt) {
        String yaml = yaml(spelt);
        Result result = NetworkText.run(yaml);
        double span = (double) result.measuredUntil() / result.ticksPerUnit();
        List<Integer> coming = new ArrayList<>();
        long failed = 0;
        long entered = 0;
        for (int index = 0; index < stations.size(); index++) {
            Station station = stations.get(index);
            List<Integer> fromOutside = arrivals(station);
            entered += fromOutside.size();
            coming.addAll(fromOutside);
            coming.removeIf(time -> time > until);
            coming.sort(Comparator.naturalOrder());
            List<Integer> departures = new ArrayList<>();
            int[] free = new int[station.servers];
            double inStation = 0;
            double busy = 0;
            for (int time : coming) {
                // One who departs at this very time has made room.
                if (departures.stream().filter(departure -> departure > time).count() < station.capacity) {
                    Arrays.sort(free);
                    int start = Math.max(time, free[0]);
                    free[0] = start + station.service;
                    departures.add(free[0]);
                    inStation += Math.min(free[0], until) - time;
                    busy += Math.min(free[0], until) - Math.min(start, until);
                }
            }
            failed += coming.size() - departures.size();
            departures.removeIf(departure -> departure > until);
            String name = "stations." + nameOf(index, spelt) + ".";
            assertThat(new double[] {
                        output(result, name + "throughput") * span,
                        output(result, name + "meanInStation") * span,
                        output(result, name + "utilization") * span * station.servers
                    })
                    .as("the departures, the time spent and the work at %s in%n%s", name, yaml)
                    .containsExactly(new double[] {departures.size(), inStation, busy}, within(TOLERANCE * span));
            int delay = index < stations.size() - 1 ? station.delay : 0;
            coming = new ArrayList<>(
                    departures.stream().map(time -> time + delay).toList());
        }
        assertThat(List.of(output(result, "completed"), output(result, "failed"), output(result, "unfinished")))
                .as("those who completed, failed or are unfinished in%n%s", yaml)
                .containsExactly((double) coming.size(), (double) failed, (double) (entered - coming.size() - failed));
        return result;
    }

    private List<Integer> arrivals(Station station) {
        return switch (station.gap) {
            case 0 -> List.of();
            case -1 -> NetworkText.LOG.stream().filter(time -> time < until).toList();
            default ->
                IntStream.iterate(station.gap, time -> time < until, time -> time + station.gap)
                        .boxed()
                        .toList();
        };
    }

    private String yaml(Spelling spelt) {
        StringBuilder arrivals = new StringBuilder("until: " + until + "\narrivals:\n");
        StringBuilder text = new StringBuilder("stations:\n");
        for (int index = 0; index < stations.size(); index++) {
            Station station = stations.get(index);
            String name = "  " + nameOf(index, spelt);
            if (station.gap != 0) {
                arrivals.append(name)
                        .append(station.gap < 0 ? ": {trace: log.csv}\n" : ": {constant: " + station.gap + "}\n");
            }
            text.append(name + ": {servers: " + station.servers + ", service: {constant: " + station.service + "}");
            if (station.capacity != NO_LIMIT) {
                text.append(", capacity: ").append(station.capacity);
            }
            if (index < stations.size() - 1) {
                text.append(", delay: " + station.delay + ", " + spelt.route.formatted(nameOf(index + 1, spelt)));
            }
            text.append("}\n");
        }
        return arrivals.append(text).toString();
    }

    private String nameOf(int index, Spelling spelt) {
        return "s" + (spelt == Spelling.BACKWARDS ? stations.size() - index : index);
    }
}

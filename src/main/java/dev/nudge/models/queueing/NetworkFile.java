package dev.nudge.models.queueing;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;

/** What a file says, checked. {@code until} and {@code warmup} are in ticks. */
record NetworkFile(String unit, Tick tick, long until, long warmup, List<StationSpec> stations) {
    static final int FORMAT = 1;

    private static final int MOST_STATIONS = 100_000;
    private static final int MOST_ROUTES = 2_000_000;
    private static final int MOST_SERVERS = 1_000_000;
    private static final int MOST_CUSTOMERS = 10_000_000;

    /** Programs that save YAML and JSON reorder keys, so their order must not matter. This puts s2 before s10. */
    private static final Comparator<String> BY_NAME = Comparator.comparing(NetworkFile::stem)
            .thenComparingInt(String::length)
            .thenComparing(Comparator.naturalOrder());

    static NetworkFile of(Node root, BiFunction<Node, String, double[]> samples) {
        // A newer format may have keys that this one does not, so its number is looked at first.
        for (Node.Entry entry : root.entries("the file")) {
            if (entry.key().equalsIgnoreCase("format")
                    && entry.value().whole("format", 1, Integer.MAX_VALUE) > FORMAT) {
                throw entry.error("this Nudge reads only up to format " + FORMAT + "; open the file with a newer one");
            }
        }
        Fields file = new Fields(
                root, "the file", "format", "model", "unit", "until", "warmup", "arrivals", "customers", "stations");
        file.optional("model").ifPresent(model -> {
            if (!model.text("model").equalsIgnoreCase("queueing-network")) {
                throw model.error(
                        "unknown model \"" + model.text("model") + "\"; the only one is \"queueing-network\"");
            }
        });
        TickNeeds needs = new TickNeeds();
        List<StationSpec> stations = stations(file, samples, needs);
        double until = file.required("until").number("until", Variate.LONGEST);
        double warmup = time(file, "warmup");
        if (warmup > 0 && warmup >= until) {
            throw file.required("warmup").error("the warm-up must end before \"until\"");
        }
        if (stations.stream().allMatch(station -> station.arrivals() == null && station.customers() == 0)) {
            throw root.error("the network has neither arrivals nor customers");
        }
        if (stations.stream().mapToLong(StationSpec::customers).sum() > MOST_CUSTOMERS) {
            throw file.required("customers").error("there are more than the limit of " + MOST_CUSTOMERS + " customers");
        }
        needs.addTime(file.required("until"), "\"until\"", until, until - warmup);
        file.optional("warmup").ifPresent(node -> needs.addTime(node, "the warm-up", warmup, until - warmup));
        Tick tick = needs.choose();
        String unit = file.optional("unit").map(node -> node.text("unit")).orElse("units");
        return new NetworkFile(unit, tick, tick.ticks(until), tick.ticks(warmup), stations);
    }

    private static List<StationSpec> stations(
            Fields file, BiFunction<Node, String, double[]> samples, TickNeeds needs) {
        List<Node.Entry> entries = file.required("stations").entries("stations").stream()
                .sorted(Comparator.comparing(Node.Entry::key, BY_NAME))
                .toList();
        if (entries.isEmpty() || entries.size() > MOST_STATIONS) {
            throw file.required("stations")
                    .error("a network has from 1 to " + MOST_STATIONS + " stations, but this has " + entries.size());
        }
        Names names = new Names(entries);
        Map<Integer, Node> arrivals = names.index(file.entries("arrivals"));
        Map<Integer, Node> customers = names.index(file.entries("customers"));
        List<StationSpec> stations = new ArrayList<>();
        int routes = 0;
        for (Node.Entry entry : entries) {
            String what = "station \"" + entry.key() + "\"";
            Fields station = new Fields(entry.value(), what, "servers", "service", "next", "delay");
            Node present = customers.get(stations.size());
            Node arriving = arrivals.get(stations.size());
            Variate gaps = arriving == null ? null : Variate.of(arriving, "the arrivals at " + what, samples);
            if (arriving != null && gaps != null && gaps.mean() == 0) {
                throw arriving.error("the time between arrivals at " + what + " must be above 0");
            }
            Variate service = Variate.of(station.required("service"), "the service of " + what, samples);
            double delay = time(station, "delay");
            needs.addDistribution(station.required("service"), "the service of " + what, service);
            station.optional("delay")
                    .ifPresent(node -> needs.addTime(node, "the delay after " + what, delay, delay + service.mean()));
            if (arriving != null && gaps != null) {
                needs.addDistribution(arriving, "the time between arrivals at " + what, gaps);
            }
            stations.add(new StationSpec(
                    entry.key(),
                    station.optional("servers")
                            .map(count -> count.whole("servers", 1, MOST_SERVERS))
                            .orElse(1),
                    service,
                    delay,
                    routes(station, what, names),
                    present == null ? 0 : present.whole("customers", 0, MOST_CUSTOMERS),
                    gaps));
            routes += stations.getLast().routes().size();
            if (routes > MOST_ROUTES) {
                throw entry.error("the network has more than the limit of " + MOST_ROUTES + " routes");
            }
        }
        return stations;
    }

    private static List<StationSpec.Route> routes(Fields station, String what, Names names) {
        List<StationSpec.Route> routes = new ArrayList<>();
        names.index(station.entries("next"))
                .forEach((to, chance) -> routes.add(new StationSpec.Route(to, chance.number("a probability", 1))));
        double sum = routes.stream().mapToDouble(StationSpec.Route::probability).sum();
        if (sum > 1 + StationSpec.ROUNDING) {
            throw station.required("next")
                    .error("the probabilities after " + what + " add up to " + (float) sum + ", which is over 1");
        }
        routes.removeIf(route -> route.probability() == 0);
        return routes;
    }

    private static String stem(String name) {
        int end = 0;
        while (end < name.length() && !Character.isDigit(name.charAt(end))) {
            end++;
        }
        return name.substring(0, end);
    }

    private static double time(Fields fields, String key) {
        return fields.optional(key)
                .map(time -> time.number(key, Variate.LONGEST))
                .orElse(0.0);
    }

    /** The stations' indices by name: exact, or else in any letter case if that leaves no doubt. */
    private static final class Names {
        private static final int AMBIGUOUS = -1;

        private final Map<String, Integer> exact = new LinkedHashMap<>();
        private final Map<String, Integer> folded = new HashMap<>();

        Names(List<Node.Entry> stations) {
            for (Node.Entry station : stations) {
                if (station.key().isEmpty()) {
                    throw station.error("a station needs a name");
                }
                folded.merge(station.key().toLowerCase(Locale.ROOT), exact.size(), (one, another) -> AMBIGUOUS);
                exact.put(station.key(), exact.size());
            }
        }

        Map<Integer, Node> index(List<Node.Entry> entries) {
            Map<Integer, Node> values = new TreeMap<>();
            for (Node.Entry entry : entries) {
                int index = exact.getOrDefault(
                        entry.key(), folded.getOrDefault(entry.key().toLowerCase(Locale.ROOT), AMBIGUOUS));
                if (index == AMBIGUOUS) {
                    throw entry.error(
                            "unknown station \"" + entry.key() + "\"" + Fields.hint(entry.key(), exact.keySet()));
                }
                if (values.put(index, entry.value()) != null) {
                    throw entry.error("duplicate key \"" + entry.key() + "\"");
                }
            }
            return values;
        }
    }
}

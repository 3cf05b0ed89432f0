package dev.nudge.models.queueing.spec;

import dev.nudge.models.queueing.data.DataFiles;
import dev.nudge.models.queueing.document.Fields;
import dev.nudge.models.queueing.document.Node;
import dev.nudge.models.queueing.time.Tick;
import dev.nudge.models.queueing.time.Variate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * What a file says, checked. {@code until}, {@code warmup} and {@code period} are in ticks.
 *
 * @param period of the time series, or 0 if there are none
 * @param classes empty if the file declares none, and so has one
 * @param plain whether it needs only unlimited first-come, first-served queues and one class, by the keys that it uses
 * @param firstOutputsOnly whether it names its format and uses only what the first release knew. A saved run of such a
 *     file repeats with the very same outputs, so none may be added
 */
public record NetworkFile(
        String unit,
        Tick tick,
        long until,
        long warmup,
        long period,
        List<CustomerClass> classes,
        List<StationSpec> stations,
        boolean plain,
        boolean firstOutputsOnly,
        List<String> warnings) {
    private static final int FORMAT = 1;
    private static final int MOST_STATIONS = 100_000;
    private static final int MOST_CLASSES = 100;
    private static final int MOST_ROUTES = 2_000_000;
    private static final int LAST_PRIORITY = 1_000_000;

    /** A lower {@code priority} is served sooner. */
    public record CustomerClass(String name, int priority) {}

    public static NetworkFile of(Node root, DataFiles files) {
        Fields file = topLevel(root);
        String unit = file.optional("unit").map(node -> node.text("unit")).orElse("units");
        ReadingContext context = new ReadingContext(stationNames(file), classNames(file), unit, files);
        List<CustomerClass> classes = context.classes.declared().stream()
                .map(NetworkFile::customerClass)
                .toList();
        List<StationSpec> stations = stations(file, context);
        double until = file.required("until").number("until", Variate.LONGEST);
        double warmup = file.optional("warmup")
                .map(time -> time.number("warmup", Variate.LONGEST))
                .orElse(0.0);
        double period = file.optional("period")
                .map(time -> time.positive("period", Variate.LONGEST))
                .orElse(0.0);
        if (warmup > 0 && warmup >= until) {
            throw file.required("warmup").error("the warm-up must end before \"until\"");
        }
        if (stations.stream().allMatch(station -> station.arrivals().isEmpty() && station.customers() == 0)) {
            throw root.error("the network has neither arrivals nor customers");
        }
        if (stations.stream().mapToLong(StationSpec::customers).sum() > StationReader.MOST_CUSTOMERS) {
            throw file.required("customers")
                    .error("there are more than the limit of " + StationReader.MOST_CUSTOMERS + " customers");
        }
        context.needs.addTime(file.required("until"), "\"until\"", until, until - warmup);
        file.optional("warmup").ifPresent(node -> context.needs.addTime(node, "the warm-up", warmup, until - warmup));
        if (!context.isPlain()) {
            context.needs.addInstantStep();
        }
        Tick tick = context.needs.choose();
        warnOfUnusedPriorities(classes, stations, context);
        context.unspread.forEach(replay -> replay.warning(stations).ifPresent(context.warnings::add));
        boolean firstKeysOnly = context.isPlain() && context.distributions.onlyFirstKinds() && period == 0;
        return new NetworkFile(
                unit,
                tick,
                tick.ticks(until),
                tick.ticks(warmup),
                period == 0 ? 0 : tick.positiveTicks(period),
                classes,
                stations,
                context.isPlain(),
                firstKeysOnly && file.optional("format").isPresent(),
                List.copyOf(context.warnings));
    }

    private static Fields topLevel(Node root) {
        // A newer format may have keys that this one does not, so its number is looked at first.
        for (Node.Entry entry : root.entries("the file")) {
            if (entry.key().equalsIgnoreCase("format")
                    && entry.value().whole("format", 1, Integer.MAX_VALUE) > FORMAT) {
                throw entry.error("this Nudge reads only up to format " + FORMAT + "; open the file with a newer one");
            }
        }
        Fields file = new Fields(
                root,
                "the file",
                "format",
                "model",
                "unit",
                "until",
                "warmup",
                "period",
                "classes",
                "arrivals",
                "customers",
                "stations",
                "$schema");
        file.optional("model").ifPresent(model -> {
            if (!model.text("model").equalsIgnoreCase("queueing-network")) {
                throw model.error(
                        "unknown model \"" + model.text("model") + "\"; the only one is \"queueing-network\"");
            }
        });
        return file;
    }

    private static Names stationNames(Fields file) {
        List<Node.Entry> entries = file.required("stations").entries("stations");
        if (entries.isEmpty() || entries.size() > MOST_STATIONS) {
            throw file.required("stations")
                    .error("a network has from 1 to " + MOST_STATIONS + " stations, but this has " + entries.size());
        }
        return new Names("station", entries);
    }

    private static Names classNames(Fields file) {
        if (file.entries("classes").size() > MOST_CLASSES) {
            throw file.required("classes").error("there are more than the limit of " + MOST_CLASSES + " classes");
        }
        return new Names("class", file.entries("classes"));
    }

    private static CustomerClass customerClass(Node.Entry entry) {
        Fields fields = new Fields(entry.value(), "class \"" + entry.key() + "\"", "priority");
        return new CustomerClass(
                entry.key(),
                fields.optional("priority")
                        .map(node -> node.whole("priority", 0, LAST_PRIORITY))
                        .orElse(LAST_PRIORITY + 1));
    }

    private static List<StationSpec> stations(Fields file, ReadingContext context) {
        Map<Integer, Node> arrivals = context.stations.index(file.entries("arrivals"));
        Map<Integer, Node> customers = context.stations.index(file.entries("customers"));
        List<StationSpec> stations = new ArrayList<>();
        int routes = 0;
        for (Node.Entry entry : context.stations.declared()) {
            stations.add(new StationReader(context, entry)
                    .read(arrivals.get(stations.size()), customers.get(stations.size())));
            routes += stations.getLast().treatments().stream()
                    .mapToInt(each -> each.routes().size())
                    .sum();
            if (routes > MOST_ROUTES) {
                throw entry.error("the network has more than the limit of " + MOST_ROUTES + " routes");
            }
        }
        LoggedServices.check(stations, context);
        if (!context.isPlain()) {
            for (int index = 0; index < stations.size(); index++) {
                requireNoCallToItself(
                        stations, index, context.stations.declared().get(index));
            }
        }
        Overflows.requireNoInstantCycle(stations, context.stations.declared());
        return List.copyOf(stations);
    }

    /** A request that came back as a customer would make calls of its own, and so on without end. */
    private static void requireNoCallToItself(List<StationSpec> stations, int index, Node.Entry entry) {
        StationSpec station = stations.get(index);
        if (station.call() != null && Reachability.ofRequests(stations, station).get(index)) {
            throw entry.error(
                    "the requests of station \"" + station.name() + "\" can come back to it before they reply;"
                            + " name the station at which they reply, as in \"join: " + station.name() + "\"");
        }
    }

    private static void warnOfUnusedPriorities(
            List<CustomerClass> classes, List<StationSpec> stations, ReadingContext context) {
        if (classes.stream().map(CustomerClass::priority).distinct().count() > 1
                && stations.stream().noneMatch(station -> station.discipline().usesPriorities())) {
            context.warnings.add(
                    "the classes have priorities, but no station has the discipline \"priority\" or \"preemptive\"");
        }
    }
}

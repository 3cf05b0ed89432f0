package dev.nudge.models.queueing.spec;

import dev.nudge.models.queueing.document.Fields;
import dev.nudge.models.queueing.document.Node;
import dev.nudge.models.queueing.spec.StationSpec.Batch;
import dev.nudge.models.queueing.spec.StationSpec.Discipline;
import dev.nudge.models.queueing.spec.StationSpec.Routing;
import dev.nudge.models.queueing.spec.Treatment.Route;
import dev.nudge.models.queueing.time.Schedule;
import dev.nudge.models.queueing.time.Variate;
import dev.nudge.text.Keywords;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one station. */
final class StationReader {
    static final int MOST_CUSTOMERS = 10_000_000;

    private static final int MOST_SERVERS = 1_000_000;
    private static final List<String> PLAIN_KEYS = List.of("servers", "service", "next", "delay");
    private static final List<String> KEYS = Stream.of(
                    PLAIN_KEYS,
                    List.of("capacity", "whenFull", "discipline", "patience", "batch", "breakdown", "whenShiftEnds"),
                    List.of("onFailure", "classes", "becomes", "routing"),
                    CallReader.KEYS)
            .flatMap(List::stream)
            .toList();

    private enum WhenFull {
        LOSE,
        BLOCK
    }

    private enum WhenShiftEnds {
        FINISH,
        INTERRUPT
    }

    private final ReadingContext context;
    private final Node.Entry entry;
    private final String what;
    private final Fields station;
    private final Routing routing;

    /** Whether it has a routing rule or makes calls, and so needs no service of its own. */
    private final boolean dispatches;

    StationReader(ReadingContext context, Node.Entry entry) {
        this.context = context;
        this.entry = entry;
        this.what = "station \"" + entry.key() + "\"";
        this.station = new Fields(entry.value(), what, KEYS);
        this.routing = station.keyword("routing", Routing.values());
        this.dispatches =
                station.keys().stream().anyMatch(key -> key.equals("routing") || CallReader.KEYS.contains(key));
        context.plainOnlyIf(PLAIN_KEYS.containsAll(station.keys()));
    }

    /** {@code arrivals} and {@code customers} are what the top of the file gives for this station. */
    StationSpec read(@Nullable Node arrivals, @Nullable Node customers) {
        List<Treatment> treatments = treatments(customers);
        double delay = station.optional("delay")
                .map(time -> time.number("delay", Variate.LONGEST))
                .orElse(0.0);
        double shortestVisit = delay
                + treatments.stream()
                        .mapToDouble(each -> each.service().mean())
                        .min()
                        .orElseThrow();
        station.optional("delay")
                .ifPresent(node -> context.needs.addTime(node, "the delay after " + what, delay, shortestVisit));
        int capacity = station.optional("capacity")
                .map(node -> count(node, "capacity", 1, MOST_CUSTOMERS))
                .orElse(StationSpec.UNLIMITED);
        if (station.optional("capacity").isEmpty()) {
            station.forbid("without \"capacity\"", "whenFull");
        }
        Discipline discipline = station.keyword("discipline", Discipline.values());
        if (discipline == Discipline.PREEMPTIVE || discipline == Discipline.SHARING) {
            station.forbid("with the discipline " + Keywords.of(discipline), "batch");
        }
        StationSpec spec = new StationSpec(
                entry.key(),
                staffing(dispatches
                        && treatments.stream()
                                .allMatch(
                                        each -> !each.logged() && each.service().mean() == 0)),
                capacity,
                station.keyword("whenFull", WhenFull.values()) == WhenFull.BLOCK,
                discipline,
                station.optional("batch").map(node -> batch(node, capacity)).orElse(Batch.SINGLY),
                routing,
                new CallReader(context, what).read(station, routing, treatments),
                station.optional("onFailure").stream()
                        .mapToInt(context.stations::indexOf)
                        .findFirst(),
                delay,
                treatments,
                arrivals == null ? List.of() : new ArrivalReader(context, what).read(arrivals));
        if (capacity == StationSpec.UNLIMITED
                && spec.call() == null
                && treatments.stream().allMatch(each -> each.patience() == null)) {
            station.forbid("without \"capacity\", \"patience\" or a call", "onFailure");
        }
        if (customers != null && spec.customers() > capacity) {
            throw customers.error(
                    what + " starts with " + spec.customers() + " customers, but its capacity is " + capacity);
        }
        return spec;
    }

    private List<Treatment> treatments(@Nullable Node customers) {
        Map<Integer, Node> special = context.classes.index(station.entries("classes"));
        Variate service = station.optional("service").map(this::service).orElse(Variate.constant(0));
        boolean logged =
                station.optional("service").map(StationReader::saysLogged).orElse(!dispatches);
        Variate patience = station.optional("patience").map(this::patience).orElse(null);
        List<Route> routes = station.optional("next").map(this::routes).orElse(List.of());
        Chances becomes = station.optional("becomes").map(this::becomes).orElse(Chances.NONE);
        Map<Integer, Node> present = byClass(customers);
        List<Treatment> treatments = new ArrayList<>();
        for (int index = 0; index < context.classCount(); index++) {
            Node node = special.getOrDefault(index, new Node.Scalar(entry.place(), ""));
            Fields own = new Fields(node, "a class at " + what, "service", "patience", "next", "becomes");
            Node count = present.get(index);
            treatments.add(new Treatment(
                    own.optional("service").map(this::service).orElse(service),
                    own.optional("service").map(StationReader::saysLogged).orElse(logged),
                    own.optional("patience").map(this::patience).orElse(patience),
                    own.optional("next").map(this::routes).orElse(routes),
                    own.optional("becomes").map(this::becomes).orElse(becomes),
                    count == null ? 0 : count.whole("customers", 0, MOST_CUSTOMERS)));
        }
        return List.copyOf(treatments);
    }

    private Map<Integer, Node> byClass(@Nullable Node customers) {
        return switch (customers) {
            case null -> Map.of();
            case Node.Mapping mapping -> context.classes.index(mapping.entries());
            default -> Map.of(context.onlyClass(customers, "customers are counted by class, as in {%s: 3}"), customers);
        };
    }

    private Variate service(Node node) {
        return saysLogged(node) ? Variate.constant(0) : context.distribution(node, "the service of " + what);
    }

    private static boolean saysLogged(Node service) {
        return service instanceof Node.Scalar word && word.text().equalsIgnoreCase("logged");
    }

    private Variate patience(Node node) {
        return context.timeOrDistribution(node, "the patience at " + what);
    }

    private Chances becomes(Node node) {
        return node instanceof Node.Scalar && !node.isNull()
                ? Chances.certain(context.classes.indexOf(node))
                : Chances.read(context.classes.index(node.entries("becomes")), node, "of changing class at " + what);
    }

    private List<Route> routes(Node next) {
        if (!(next instanceof Node.Mapping) && !next.isNull()) {
            context.plainOnlyIf(false);
            List<Node> names = next instanceof Node.Sequence list ? list.items() : List.of(next);
            List<Node.Entry> entries = names.stream()
                    .map(name -> new Node.Entry(name.place(), name.text("a station in \"next\""), name))
                    .toList();
            return context.stations.index(entries).keySet().stream()
                    .map(to -> new Route(to, 1.0 / names.size()))
                    .toList();
        }
        Map<Integer, Node> numbers = context.stations.index(next.entries("next"));
        List<Route> routes = new ArrayList<>();
        if (routing == Routing.RANDOM) {
            Chances.read(numbers, next, "after " + what)
                    .probabilities()
                    .forEach((to, chance) -> routes.add(new Route(to, chance)));
        } else {
            numbers.forEach((to, weight) -> routes.add(new Route(to, weight.number("a weight", MOST_SERVERS))));
            routes.removeIf(route -> route.probability() == 0);
        }
        if (routing == Routing.FORK
                && routes.stream().mapToDouble(Route::probability).distinct().count() > 1) {
            throw next.error("a fork sends one request to each station after " + what
                    + ", so their numbers cannot differ; write a list, as in [a, b]");
        }
        return List.copyOf(routes);
    }

    /** A station that only passes customers on holds none of them up. */
    private StationSpec.Staffing staffing(boolean onlyPassesOn) {
        Node node = station.optional("servers").orElse(new Node.Scalar(entry.place(), onlyPassesOn ? "infinite" : "1"));
        int least = node instanceof Node.Scalar ? 1 : 0;
        Schedule servers = Schedule.read(
                node,
                "the servers of " + what,
                value ->
                        least == 1 ? count(value, "servers", 1, MOST_SERVERS) : value.whole("servers", 0, MOST_SERVERS),
                context.needs);
        if (servers.most() == 0) {
            throw node.error(what + " never has a server");
        }
        context.plainOnlyIf(node instanceof Node.Scalar && servers.most() != StationSpec.UNLIMITED);
        return new StationSpec.Staffing(
                servers,
                station.keyword("whenShiftEnds", WhenShiftEnds.values()) == WhenShiftEnds.INTERRUPT,
                station.optional("breakdown").map(this::breakdown).orElse(null));
    }

    private StationSpec.Breakdown breakdown(Node node) {
        Fields fields = new Fields(node, "the breakdown of " + what, "after", "repair", "servers");
        Variate after = context.timeOrDistribution(fields.required("after"), "the time to a breakdown of " + what);
        if (after.mean() == 0) {
            throw fields.required("after").error("the time to a breakdown of " + what + " must be above 0");
        }
        return new StationSpec.Breakdown(
                after,
                context.timeOrDistribution(fields.required("repair"), "the repair of " + what),
                fields.optional("servers")
                        .map(count -> count.whole("servers", 1, MOST_SERVERS))
                        .orElse(StationSpec.UNLIMITED));
    }

    private Batch batch(Node node, int capacity) {
        if (node instanceof Node.Scalar) {
            return new Batch(1, node.whole("batch", 1, MOST_CUSTOMERS), Batch.SINGLY.longestWait());
        }
        Fields fields = new Fields(node, "the batch of " + what, "min", "max", "wait");
        int most = fields.required("max").whole("max", 1, MOST_CUSTOMERS);
        Optional<Double> wait = fields.optional("wait").map(time -> time.number("wait", Variate.LONGEST));
        wait.ifPresent(time -> context.needs.addTime(node, "the wait for a batch at " + what, time, time));
        int least =
                fields.optional("min").map(count -> count.whole("min", 1, most)).orElse(wait.isPresent() ? most : 1);
        if (least > capacity && wait.isEmpty()) {
            throw node.error(what + " waits for a batch of " + least + ", but its capacity is " + capacity);
        }
        return new Batch(least, most, wait.orElse(Batch.SINGLY.longestWait()));
    }

    /** A whole number, or the word {@code infinite}. */
    private static int count(Node node, String key, int least, int most) {
        return node.text(key).matches("(?i)infinite|infinity|\\.?inf")
                ? StationSpec.UNLIMITED
                : node.whole(key, least, most);
    }
}

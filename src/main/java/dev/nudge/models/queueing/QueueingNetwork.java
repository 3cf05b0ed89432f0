package dev.nudge.models.queueing;

import dev.nudge.Context;
import dev.nudge.InputException;
import dev.nudge.Link;
import dev.nudge.Measurement;
import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Pe;
import dev.nudge.Result;
import dev.nudge.Scenario;
import dev.nudge.text.Keywords;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A queueing network, read once and run any number of times. Any value in it can be set by its path. */
public final class QueueingNetwork implements Scenario {
    /** With more stations, their histograms keep two significant digits and not three. */
    private static final int FEW_STATIONS = 64;

    private record ColumnName(Path file, String name) {}

    private final Node root;
    private final Path source;
    private final boolean measuresLookahead;
    private final Map<ColumnName, Samples.Column> samples = new ConcurrentHashMap<>();

    private QueueingNetwork(Node root, Path source, boolean measuresLookahead) {
        this.root = root;
        this.source = source;
        this.measuresLookahead = measuresLookahead;
    }

    /** Reads a YAML or JSON file. */
    public static QueueingNetwork load(Path file) {
        return new QueueingNetwork(NodeReader.read(file), file, false);
    }

    /** A network given as YAML, with the counters {@code span}, {@code customer} and {@code promise} of its lookahead. */
    public static QueueingNetwork measuringLookahead(String yaml) {
        return new QueueingNetwork(NodeReader.readYaml(yaml, line -> "line " + line), Path.of("network"), true);
    }

    /** The file itself, and the files of samples that the builds so far have read. */
    public List<Path> files() {
        return Stream.concat(
                        Stream.of(source),
                        samples.keySet().stream()
                                .map(ColumnName::file)
                                .distinct()
                                .sorted())
                .toList();
    }

    @Override
    public void build(Model model, Parameters parameters) {
        Lookahead lookahead = Keywords.parse(
                "parameter \"lookahead\"",
                parameters.text("lookahead", Keywords.of(Lookahead.PRESAMPLING)),
                Lookahead.values());
        Node changed = root;
        for (String path : parameters.given()) {
            changed = path.equals("lookahead") ? changed : Overrides.apply(changed, path, parameters.text(path, ""));
        }
        Set<Samples.Column> used = new LinkedHashSet<>();
        NetworkFile file = NetworkFile.of(changed, (name, header) -> {
            Samples.Column column = samples(name, header);
            used.add(column);
            return column.values();
        });
        used.forEach(column -> column.unitWarning(file.unit()).ifPresent(model::warn));
        model.unit(file.unit(), file.tick().perUnit());
        model.until(file.until());
        Traffic.warnOfOverload(file.stations(), model);
        Leaks.warnOfLostCustomers(file.stations(), model);
        wire(model, file, lookahead);
        model.output("stations", result -> stationOutputs(model, file, result));
        model.output("completed", result -> result.metric("endToEnd").count());
        model.output(
                "meanEndToEnd",
                result -> file.tick().units(result.metric("endToEnd").mean()));
    }

    private void wire(Model model, NetworkFile file, Lookahead lookahead) {
        List<Pe> pes = file.stations().stream()
                .map(station -> model.pe(station.name()))
                .toList();
        Set<String> taken = pes.stream().map(Pe::name).collect(Collectors.toSet());
        Metric endToEnd = model.histogram("endToEnd").inTicks().startingAt(file.warmup());
        Station.LookaheadCounters counters = measuresLookahead
                ? new Station.LookaheadCounters(
                        model.counter("span"), model.counter("customer"), model.counter("promise"))
                : null;
        int digits = pes.size() > FEW_STATIONS ? 2 : 3;
        for (int i = 0; i < pes.size(); i++) {
            StationSpec spec = file.stations().get(i);
            Station station = new Station(
                    spec,
                    file.tick(),
                    lookahead,
                    new Station.Metrics(
                            model.histogram(spec.name() + ".response", digits)
                                    .inTicks()
                                    .startingAt(file.warmup()),
                            model.level(spec.name() + ".present").startingAt(file.warmup()),
                            model.level(spec.name() + ".busy").startingAt(file.warmup()),
                            endToEnd,
                            counters));
            station.connect(model, pes.get(i), pes);
            pes.get(i).handler(station::start, station);
            Variate arrivals = spec.arrivals();
            if (arrivals != null) {
                String name = spec.name() + " arrivals";
                while (!taken.add(name)) {
                    name += "'";
                }
                addArrivals(model, model.pe(name), pes.get(i), arrivals, file.tick());
            }
        }
    }

    /** Each customer is sent as the one before arrives, carrying the time at which it enters the network. */
    private static void addArrivals(Model model, Pe source, Pe station, Variate arrivals, Tick tick) {
        Link<Long> entry = model.link(source, station, 1);
        Consumer<Context> next = pe -> {
            long gap = arrivals.draw(pe.random(), tick);
            pe.send(entry, pe.now() + gap, gap - 1);
            pe.timer(gap, 0L);
        };
        source.handler(next, (pe, timer) -> next.accept(pe));
    }

    private static Map<String, Object> stationOutputs(Model model, NetworkFile file, Result result) {
        double span = file.tick().units((double) (result.measuredUntil() - file.warmup()));
        if (span <= 0) {
            model.warn("the run ended within the warm-up, so nothing was measured");
        }
        Map<String, Object> stations = new LinkedHashMap<>();
        for (StationSpec station : file.stations()) {
            Measurement response = result.metric(station.name() + ".response");
            Map<String, Object> outputs = new LinkedHashMap<>();
            outputs.put("utilization", result.metric(station.name() + ".busy").mean() / station.servers());
            outputs.put("throughput", span > 0 ? response.count() / span : Double.NaN);
            outputs.put(
                    "meanInStation", result.metric(station.name() + ".present").mean());
            outputs.put("meanResponse", file.tick().units(response.mean()));
            stations.put(station.name(), outputs);
        }
        return stations;
    }

    private Samples.Column samples(Node name, String column) {
        try {
            Path file = source.resolveSibling(name.text("empirical").replace('\\', '/'));
            return samples.computeIfAbsent(new ColumnName(file, column), _ -> Samples.read(file, column));
        } catch (InputException | InvalidPathException fault) {
            throw new InputException(name.place() + ": " + fault.getMessage(), fault);
        }
    }
}

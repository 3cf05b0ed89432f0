package dev.nudge.models.queueing.general;

import dev.nudge.DeadlockException;
import dev.nudge.Model;
import dev.nudge.Pe;
import dev.nudge.models.queueing.measure.Figures;
import dev.nudge.models.queueing.measure.MetricFactory;
import dev.nudge.models.queueing.spec.ArrivalSpec;
import dev.nudge.models.queueing.spec.Clustering;
import dev.nudge.models.queueing.spec.Leaks;
import dev.nudge.models.queueing.spec.NetworkFile;
import dev.nudge.models.queueing.spec.Reachability;
import dev.nudge.models.queueing.spec.SourceNames;
import dev.nudge.models.queueing.spec.StationSpec;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Builds any network: a PE for each cluster of stations, and one for each stream of arrivals. */
public final class GeneralNetwork {
    private GeneralNetwork() {}

    public static void build(Model model, NetworkFile file) {
        List<StationSpec> specs = file.stations();
        if (file.classes().size() <= 1 && specs.stream().allMatch(spec -> spec.call() == null)) {
            Leaks.warnOfLostCustomers(specs, model);
        }
        MetricFactory factory = MetricFactory.of(model, file);
        NetworkMetrics metrics = new NetworkMetrics(factory, file);
        List<BitSet> visitors = Reachability.visitors(specs);
        int[] firstOfCluster = Clustering.firstOfEach(specs);
        Map<Integer, Cluster> clusters = new LinkedHashMap<>();
        List<Station> stations = new ArrayList<>();
        for (int index = 0; index < specs.size(); index++) {
            Cluster cluster = clusters.computeIfAbsent(
                    firstOfCluster[index],
                    first -> new Cluster(model.pe(specs.get(first).name()), file.tick(), metrics));
            stations.add(new Station(
                    index, file, cluster, new StationMetrics(factory, file, specs.get(index), visitors.get(index))));
            cluster.add(index, stations.getLast());
        }
        stations.forEach(station -> station.connect(model, stations));
        addSources(model, file, stations);
        Figures.declare(model, file, (figures, index) -> {
            StationMetrics own = stations.get(index).metrics();
            if (index == 0) {
                requireNoDeadlock(clusters.values(), file);
            }
            own.overloadWarning(figures).ifPresent(model::warn);
            return own.outputs(figures);
        });
        metrics.declareOutputs(model, file);
    }

    /** Sources are declared last, so that a service which ends as a customer arrives from outside makes room for it. */
    private static void addSources(Model model, NetworkFile file, List<Station> stations) {
        SourceNames names = new SourceNames(file);
        for (int index = 0; index < stations.size(); index++) {
            Station station = stations.get(index);
            for (ArrivalSpec stream : station.spec().arrivals()) {
                Pe pe = model.pe(names.next(station.spec()));
                Source source = new Source(
                        stream,
                        index,
                        file.tick(),
                        model.link(pe, station.cluster().pe(), 1));
                pe.handler(source::sendNext, source);
            }
        }
    }

    private static void requireNoDeadlock(Collection<Cluster> clusters, NetworkFile file) {
        clusters.stream()
                .flatMap(cluster -> cluster.deadlock().stream())
                .min(Comparator.comparingLong(Cluster.Deadlock::time))
                .ifPresent(deadlock -> {
                    String time = BigDecimal.valueOf(file.tick().units((double) deadlock.time()))
                            .stripTrailingZeros()
                            .toPlainString();
                    throw new DeadlockException("deadlock at " + time + " " + file.unit() + " in the cycle "
                            + String.join(" -> ", deadlock.cycle()) + " -> "
                            + deadlock.cycle().getFirst()
                            + ": each of these stations is full, and its servers hold customers who wait for room at the"
                            + " next. Raise a capacity, or give one of them \"whenFull: lose\"");
                });
    }
}

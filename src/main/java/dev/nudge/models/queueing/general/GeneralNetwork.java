package dev.nudge.models.queueing.general;

import dev.nudge.DeadlockException;
import dev.nudge.Model;
import dev.nudge.Pe;
import dev.nudge.models.queueing.measure.MetricFactory;
import dev.nudge.models.queueing.measure.NetworkMetrics;
import dev.nudge.models.queueing.measure.NetworkOutputs;
import dev.nudge.models.queueing.spec.ArrivalSpec;
import dev.nudge.models.queueing.spec.Clustering;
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
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.LongStream;

/** Builds any network: a PE for each cluster of stations, and one for each stream of arrivals. */
public final class GeneralNetwork {
    private GeneralNetwork() {}

    public static void build(Model model, NetworkFile file) {
        List<StationSpec> specs = file.stations();
        MetricFactory factory = MetricFactory.of(model, file);
        NetworkMetrics metrics = new NetworkMetrics(factory, file);
        List<BitSet> visitors = Reachability.visitors(specs);
        int[] firstOfCluster = Clustering.firstOfEach(specs);
        Map<Integer, Cluster> clusters = new LinkedHashMap<>();
        List<Station> stations = new ArrayList<>();
        for (int index = 0; index < specs.size(); index++) {
            Cluster cluster = clusters.computeIfAbsent(
                    firstOfCluster[index],
                    first -> new Cluster(model.pe(specs.get(first).name()), file.tick(), metrics.newRecorder()));
            stations.add(new Station(
                    index, file, cluster, new StationMetrics(factory, file, specs.get(index), visitors.get(index))));
            cluster.add(index, stations.getLast());
        }
        stations.forEach(station -> station.connect(model, stations));
        orderTies(file, stations);
        List<Source> sources = addSources(model, file, stations);
        model.workEndsAt(() -> endOfWork(sources, clusters.values()));
        NetworkOutputs.declare(
                model, file, metrics, stations.stream().map(Station::metrics).toList(), () -> {
                    requireNoDeadlock(clusters.values(), file);
                    closedNetworkWarning(file, stations).ifPresent(model::warn);
                });
    }

    /** Keeping the rule for ties costs time, so only the stations at which it can change anything do. */
    private static void orderTies(NetworkFile file, List<Station> stations) {
        if (!Ties.canArise(file)) {
            return;
        }
        BitSet compared = new BitSet();
        file.stations().stream()
                .filter(spec -> spec.routing().looksAtQueues())
                .forEach(spec -> spec.successors().forEach(compared::set));
        for (int index = 0; index < stations.size(); index++) {
            StationSpec spec = stations.get(index).spec();
            boolean orderMatters = compared.get(index)
                    || spec.capacity() != StationSpec.UNLIMITED
                    || spec.discipline() != StationSpec.Discipline.FIFO
                    || spec.batch().most() > 1;
            boolean mayBeBlocked =
                    spec.successors().anyMatch(next -> file.stations().get(next).blocks());
            if (orderMatters && (Ties.hasSetTimes(spec) || mayBeBlocked)) {
                stations.get(index).orderTies(file);
            }
        }
    }

    /** Customers who circulate are gone for good once they fail, and the load falls with them. */
    private static Optional<String> closedNetworkWarning(NetworkFile file, List<Station> stations) {
        List<BitSet> replaced = Reachability.visitorsFromOutside(file.stations());
        for (int index = 0; index < stations.size(); index++) {
            BitSet open = replaced.get(index);
            long gone = stations.get(index).failures().entrySet().stream()
                    .filter(failures -> !open.get(failures.getKey()))
                    .mapToLong(Map.Entry::getValue)
                    .sum();
            if (gone > 0 && Reachability.canReturn(file.stations(), index)) {
                long all = file.stations().stream()
                        .mapToLong(StationSpec::customers)
                        .sum();
                return Optional.of(
                        gone + " of the " + all + " customers who were there at the start failed at station \""
                                + stations.get(index).spec().name()
                                + "\" and left for good, the warm-up included, so the figures"
                                + " are those of a lighter load. To keep them, name the station that they go to with \"onFailure\"");
            }
        }
        return Optional.empty();
    }

    /** Sources are declared last, so that a service which ends as a customer arrives from outside makes room for it. */
    private static List<Source> addSources(Model model, NetworkFile file, List<Station> stations) {
        SourceNames names = new SourceNames(file);
        List<Source> sources = new ArrayList<>();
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
                sources.add(source);
            }
        }
        return sources;
    }

    /** Cancelled timers still arrive, and shifts and breakdowns go on for ever, so the run may outlast its customers. */
    private static OptionalLong endOfWork(List<Source> sources, Collection<Cluster> clusters) {
        if (sources.stream().anyMatch(source -> source.endedAt().isEmpty())
                || clusters.stream().anyMatch(Cluster::hasWork)
                || clusters.stream().mapToLong(Cluster::exported).sum() > 0) {
            return OptionalLong.empty();
        }
        return LongStream.concat(
                        sources.stream().flatMapToLong(source -> source.endedAt().stream()),
                        clusters.stream().mapToLong(Cluster::lastWork))
                .max();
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

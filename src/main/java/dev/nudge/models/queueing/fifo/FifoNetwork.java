package dev.nudge.models.queueing.fifo;

import dev.nudge.Context;
import dev.nudge.Link;
import dev.nudge.Model;
import dev.nudge.Pe;
import dev.nudge.models.queueing.measure.MetricFactory;
import dev.nudge.models.queueing.measure.NetworkMetrics;
import dev.nudge.models.queueing.measure.NetworkOutputs;
import dev.nudge.models.queueing.measure.VisitMetrics;
import dev.nudge.models.queueing.spec.ArrivalSpec;
import dev.nudge.models.queueing.spec.NetworkFile;
import dev.nudge.models.queueing.spec.SourceNames;
import dev.nudge.models.queueing.spec.StationSpec;
import dev.nudge.models.queueing.time.Tick;
import dev.nudge.models.queueing.time.Variate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Builds a {@linkplain NetworkFile#plain plain} network: a PE for each station, and one for each stream of arrivals. */
public final class FifoNetwork {
    private FifoNetwork() {}

    /** With {@code measuresLookahead} the model has the counters {@code span}, {@code customer} and {@code promise}. */
    public static void build(Model model, NetworkFile file, Lookahead lookahead, boolean measuresLookahead) {
        List<Pe> pes = file.stations().stream()
                .map(station -> model.pe(station.name()))
                .toList();
        SourceNames sources = new SourceNames(file);
        MetricFactory metrics = MetricFactory.of(model, file);
        NetworkMetrics network = new NetworkMetrics(metrics, file);
        FifoStation.LookaheadCounters counters = measuresLookahead
                ? new FifoStation.LookaheadCounters(
                        model.counter("span"), model.counter("customer"), model.counter("promise"))
                : null;
        MetricFactory own = metrics.forStations();
        List<FifoStation> stations = new ArrayList<>();
        for (int i = 0; i < pes.size(); i++) {
            StationSpec spec = file.stations().get(i);
            FifoStation station = new FifoStation(
                    spec,
                    file,
                    lookahead,
                    new FifoStation.Metrics(
                            new VisitMetrics(own, spec.name(), spec),
                            own.level(spec.name() + ".busy"),
                            network.newRecorder(),
                            counters));
            stations.add(station);
            station.connect(model, pes.get(i), pes);
            pes.get(i).handler(station::start, station);
            Variate gaps = gaps(spec);
            if (gaps != null) {
                addArrivals(model, model.pe(sources.next(spec)), pes.get(i), gaps, file.tick());
            }
        }
        NetworkOutputs.declare(model, file, network, stations, () -> {});
    }

    /** The time between arrivals from outside, if there are any. */
    private static @Nullable Variate gaps(StationSpec station) {
        return station.arrivals().isEmpty()
                ? null
                : ((ArrivalSpec.Gaps) station.arrivals().getFirst().times()).gaps();
    }

    /** Each customer is sent as the one before arrives, carrying the time at which it enters the network. */
    private static void addArrivals(Model model, Pe source, Pe station, Variate gaps, Tick tick) {
        Link<Long> entry = model.link(source, station, 1);
        Consumer<Context> next = pe -> {
            long gap = gaps.draw(pe.random(), tick);
            pe.send(entry, pe.now() + gap, gap - 1);
            pe.timer(gap, 0L);
        };
        source.handler(next, (pe, timer) -> next.accept(pe));
    }
}

package dev.nudge.models.queueing.measure;

import dev.nudge.Context;
import dev.nudge.Metric;
import dev.nudge.models.queueing.spec.StationSpec;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What is measured of the visits to one station: everyone's, or those of one class. */
public final class VisitMetrics {
    final StationSpec station;
    final Census census;

    /** When a customer last came and found a server for itself. */
    long lastWithoutQueue;

    boolean anyWithdrew;

    private final int servers;
    private final Metric response;
    private final @Nullable Metric waiting;
    private final Metric present;
    private final @Nullable Metric arrived;
    private final @Nullable Metric lost;
    private final @Nullable Metric reneged;

    /** A metric is declared only if the station can give rise to it. */
    public VisitMetrics(MetricFactory factory, String name, StationSpec station) {
        boolean impatient = station.treatments().stream().anyMatch(treatment -> treatment.patience() != null);
        this.station = station;
        this.servers = station.servers();
        this.census = factory.census();
        this.response = factory.times(name + ".response");
        this.waiting = factory.added(each -> each.times(name + ".wait"));
        this.present = factory.level(name + ".present");
        this.arrived = factory.added(each -> each.counter(name + ".arrived"));
        this.lost = station.capacity() == StationSpec.UNLIMITED ? null : factory.counter(name + ".lost");
        this.reneged = impatient ? factory.counter(name + ".reneged") : null;
    }

    public void entered(Context pe) {
        if (arrived != null) {
            pe.add(arrived, 1);
        }
        pe.add(present, 1);
        census.enter(pe.now(), 1);
        lastWithoutQueue = census.inside() <= servers ? pe.now() : lastWithoutQueue;
    }

    public void lost(Context pe) {
        pe.add(Objects.requireNonNull(arrived), 1);
        pe.add(Objects.requireNonNull(lost), 1);
    }

    /** Comes before {@link #withdrew}. */
    public void reneged(Context pe) {
        pe.add(Objects.requireNonNull(reneged), 1);
    }

    /** A customer who came at some time leaves unserved. */
    public void withdrew(Context pe, long came) {
        anyWithdrew = true;
        leave(pe, came);
    }

    /** A customer who came at some time leaves after its service. */
    public void departed(Context pe, long came, long waited) {
        leave(pe, came);
        pe.record(response, pe.now() - came);
        if (waiting != null) {
            pe.record(waiting, waited);
        }
    }

    /** Adds the outputs that describe the visits, and returns all. */
    public Map<String, Object> addOutputs(Map<String, Object> outputs, Figures figures) {
        outputs.put("throughput", figures.rate(response));
        outputs.put("meanInStation", meanPresent(figures));
        outputs.put("meanResponse", figures.meanTime(response));
        if (waiting != null && arrived != null) {
            long turnedAway = figures.total(lost);
            long visits = Figures.whole(
                    figures.total(arrived), census.left() + turnedAway, turnedAway + figures.total(reneged));
            outputs.put("meanWait", figures.meanTime(waiting));
            outputs.put("lostShare", figures.share(lost, visits));
            outputs.put("renegedShare", figures.share(reneged, visits));
        }
        return outputs;
    }

    double meanPresent(Figures figures) {
        return figures.of(present).mean();
    }

    private void leave(Context pe, long came) {
        pe.add(present, -1);
        census.leave(came, pe.now());
    }
}

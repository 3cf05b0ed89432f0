package dev.nudge.models.queueing.general;

import dev.nudge.Context;
import dev.nudge.Measurement;
import dev.nudge.Metric;
import dev.nudge.models.queueing.measure.Figures;
import dev.nudge.models.queueing.measure.MetricFactory;
import dev.nudge.models.queueing.spec.NetworkFile;
import dev.nudge.models.queueing.spec.StationSpec;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What is measured at one station. A metric is declared only if the station can give rise to it. */
final class StationMetrics {
    /** A queue has no steady state if it ends this long, this far above its mean, and with this share of all who came. */
    private static final int LONG_QUEUE = 100;

    private static final double GROWTH = 1.5;
    private static final double BACKLOG = 0.01;

    /** Of everyone's visits, or of those of one class. */
    private record Visits(
            Metric response,
            Metric waiting,
            Metric present,
            Metric arrived,
            @Nullable Metric lost,
            @Nullable Metric reneged) {
        static Visits declare(MetricFactory factory, String name, StationSpec spec) {
            boolean impatient = spec.treatments().stream().anyMatch(treatment -> treatment.patience() != null);
            return new Visits(
                    factory.times(name + ".response"),
                    factory.times(name + ".wait"),
                    factory.level(name + ".present"),
                    factory.counter(name + ".arrived"),
                    spec.capacity() == StationSpec.UNLIMITED ? null : factory.counter(name + ".lost"),
                    impatient ? factory.counter(name + ".reneged") : null);
        }

        Map<String, Object> addOutputs(Map<String, Object> outputs, Figures figures) {
            figures.addVisits(outputs, response, present);
            outputs.put("meanWait", figures.meanTime(waiting));
            outputs.put("lostShare", figures.share(lost, arrived));
            outputs.put("renegedShare", figures.share(reneged, arrived));
            return outputs;
        }
    }

    private final StationSpec spec;
    private final Visits all;
    private final Map<String, Visits> byClassName = new LinkedHashMap<>();

    /** For each class, the visits that its customers count in. */
    private final Visits[][] countedIn;

    private final Metric busy;
    private final @Nullable Metric servers;
    private final @Nullable Metric blocked;
    private final @Nullable CallMetrics calls;
    private int busyNow;
    private int onDutyNow;

    /** {@code visitors} are the classes that can come to the station. */
    StationMetrics(MetricFactory network, NetworkFile file, StationSpec spec, BitSet visitors) {
        MetricFactory factory = network.forStations();
        String name = spec.name();
        this.spec = spec;
        this.all = Visits.declare(factory, name, spec);
        this.busy = factory.level(name + ".busy");
        this.servers = spec.staffing().servers().changes() ? factory.level(name + ".servers") : null;
        boolean canBeBlocked = spec.call() == null
                && spec.successors().anyMatch(next -> file.stations().get(next).blocks());
        this.blocked = canBeBlocked ? factory.level(name + ".blocked") : null;
        this.calls = spec.call() == null ? null : new CallMetrics(factory, name);
        this.countedIn = new Visits[spec.treatments().size()][];
        Arrays.fill(countedIn, new Visits[] {all});
        visitors.stream().filter(index -> index < file.classes().size()).forEach(index -> {
            String className = file.classes().get(index).name();
            Visits own = Visits.declare(network.forClassesAtStations(), name + "." + className, spec);
            byClassName.put(className, own);
            countedIn[index] = new Visits[] {all, own};
        });
    }

    CallMetrics calls() {
        return Objects.requireNonNull(calls);
    }

    void entered(Context pe, Customer customer) {
        for (Visits visits : countedIn[customer.customerClass]) {
            pe.add(visits.arrived(), 1);
            pe.add(visits.present(), 1);
        }
    }

    void lost(Context pe, Customer customer) {
        for (Visits visits : countedIn[customer.customerClass]) {
            pe.add(visits.arrived(), 1);
            pe.add(Objects.requireNonNull(visits.lost()), 1);
        }
    }

    void reneged(Context pe, Customer customer) {
        for (Visits visits : countedIn[customer.customerClass]) {
            pe.add(Objects.requireNonNull(visits.reneged()), 1);
        }
    }

    void withdrew(Context pe, Customer customer) {
        for (Visits visits : countedIn[customer.customerClass]) {
            pe.add(visits.present(), -1);
        }
    }

    void departed(Context pe, Customer customer) {
        for (Visits visits : countedIn[customer.customerClass]) {
            pe.add(visits.present(), -1);
            pe.record(visits.response(), pe.now() - customer.arrived);
            pe.record(visits.waiting(), customer.waited);
        }
    }

    void blocked(Context pe, int change) {
        pe.add(Objects.requireNonNull(blocked), change);
    }

    void busy(Context pe, int count) {
        if (count != busyNow) {
            pe.add(busy, count - busyNow);
            setServers(pe, count, onDutyNow);
        }
    }

    void onDuty(Context pe, int count) {
        setServers(pe, busyNow, count);
    }

    Map<String, Object> outputs(Figures figures) {
        Map<String, Object> outputs = new LinkedHashMap<>();
        double perServer = figures.of(busy).mean()
                / (servers == null ? spec.servers() : figures.of(servers).mean());
        outputs.put("utilization", spec.servers() == StationSpec.UNLIMITED ? figures.none() : perServer);
        all.addOutputs(outputs, figures);
        if (blocked != null) {
            outputs.put("meanBlocked", figures.of(blocked).mean());
        }
        if (calls != null) {
            calls.addOutputs(outputs, figures);
        }
        if (!byClassName.isEmpty()) {
            Map<String, Object> classes = new LinkedHashMap<>();
            byClassName.forEach((name, visits) -> classes.put(name, visits.addOutputs(new LinkedHashMap<>(), figures)));
            outputs.put("classes", classes);
        }
        return outputs;
    }

    /** Losses, retries and shifts make the offered load hard to work out beforehand, so the run itself is judged. */
    Optional<String> overloadWarning(Figures figures) {
        Measurement present = figures.of(all.present());
        long left = present.total();
        boolean growing = left > LONG_QUEUE + (long) spec.servers()
                && left > GROWTH * present.mean()
                && left > BACKLOG * figures.of(all.arrived()).total();
        return growing && spec.capacity() == StationSpec.UNLIMITED
                ? Optional.of("station \"" + spec.name() + "\" ended with " + left
                        + " customers, far above its mean, so its queue may have no steady state")
                : Optional.empty();
    }

    /** A server who works past the end of a shift still counts as one, so that utilization stays within 1. */
    private void setServers(Context pe, int nowBusy, int nowOnDuty) {
        int change = Math.max(nowBusy, nowOnDuty) - Math.max(busyNow, onDutyNow);
        if (servers != null && change != 0) {
            pe.add(servers, change);
        }
        busyNow = nowBusy;
        onDutyNow = nowOnDuty;
    }
}

package dev.nudge.models.queueing.general;

import dev.nudge.Context;
import dev.nudge.Metric;
import dev.nudge.models.queueing.measure.Figures;
import dev.nudge.models.queueing.measure.MetricFactory;
import dev.nudge.models.queueing.measure.NetworkOutputs;
import dev.nudge.models.queueing.measure.VisitMetrics;
import dev.nudge.models.queueing.spec.NetworkFile;
import dev.nudge.models.queueing.spec.StationSpec;
import dev.nudge.models.queueing.time.Schedule;
import dev.nudge.models.queueing.time.Tick;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What is measured at one station. A metric is declared only if the station can give rise to it. */
final class StationMetrics implements NetworkOutputs.Reporting {
    private final StationSpec spec;
    private final long warmup;
    private final VisitMetrics all;
    private final Map<String, VisitMetrics> byClassName = new LinkedHashMap<>();

    /** For each class, the visits that its customers count in. */
    private final VisitMetrics[][] countedIn;

    private final Metric busy;
    private final @Nullable Metric servers;
    private final @Nullable Metric blocked;
    private final @Nullable CallMetrics calls;
    private int busyNow;
    private int onDutyNow;
    private long serversChanged;

    /** The ticks that servers have worked past their shifts, from the warm-up's end until a time. */
    private double overtime;

    private long overtimeUntil;

    /** {@code visitors} are the classes that can come to the station. */
    StationMetrics(MetricFactory network, NetworkFile file, StationSpec spec, BitSet visitors) {
        MetricFactory factory = network.forStations();
        String name = spec.name();
        this.spec = spec;
        this.all = new VisitMetrics(factory, name, spec);
        this.warmup = file.warmup();
        this.busy = factory.level(name + ".busy");
        this.servers = spec.staffing().servers().changes() ? factory.level(name + ".servers") : null;
        boolean canBeBlocked = spec.call() == null
                && spec.successors().anyMatch(next -> file.stations().get(next).blocks());
        this.blocked = canBeBlocked ? factory.level(name + ".blocked") : null;
        this.calls = spec.call() == null ? null : new CallMetrics(factory, name, warmup);
        this.countedIn = new VisitMetrics[spec.treatments().size()][];
        Arrays.fill(countedIn, new VisitMetrics[] {all});
        visitors.stream().filter(index -> index < file.classes().size()).forEach(index -> {
            String className = file.classes().get(index).name();
            VisitMetrics own = new VisitMetrics(network.forClassesAtStations(), name + "." + className, spec);
            byClassName.put(className, own);
            countedIn[index] = new VisitMetrics[] {all, own};
        });
    }

    CallMetrics calls() {
        return Objects.requireNonNull(calls);
    }

    void entered(Context pe, Customer customer) {
        for (VisitMetrics visits : countedIn[customer.customerClass]) {
            visits.entered(pe);
        }
    }

    void lost(Context pe, Customer customer) {
        for (VisitMetrics visits : countedIn[customer.customerClass]) {
            visits.lost(pe);
        }
    }

    void reneged(Context pe, Customer customer) {
        for (VisitMetrics visits : countedIn[customer.customerClass]) {
            visits.reneged(pe);
        }
    }

    void withdrew(Context pe, Customer customer) {
        for (VisitMetrics visits : countedIn[customer.customerClass]) {
            visits.withdrew(pe, customer.arrived);
        }
    }

    void departed(Context pe, Customer customer) {
        for (VisitMetrics visits : countedIn[customer.customerClass]) {
            visits.departed(pe, customer.arrived, customer.waited);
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

    @Override
    public VisitMetrics visits() {
        return all;
    }

    @Override
    public Map<String, Object> outputs(Figures figures) {
        Map<String, Object> outputs = new LinkedHashMap<>();
        double perServer = figures.of(busy).mean() / meanServers(figures);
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

    private double meanServers(Figures figures) {
        if (servers == null) {
            return spec.servers();
        }
        long end = figures.result().measuredUntil();
        if (serversChanged <= end) {
            return figures.of(servers).mean();
        }
        // Shifts went on after the last customer had left, so the level has no mean.
        Schedule shifts = spec.staffing().servers();
        Tick tick = figures.file().tick();
        double area = overtime;
        for (long from = warmup, to; from < end; from = to) {
            to = Math.min(end, shifts.nextChange(from, tick));
            area += shifts.valueAt(from, tick) * (to - from);
        }
        return area / figures.span();
    }

    /** A server who works past the end of a shift still counts as one, so that utilization stays within 1. */
    private void setServers(Context pe, int nowBusy, int nowOnDuty) {
        if (servers != null) {
            int change = Math.max(nowBusy, nowOnDuty) - Math.max(busyNow, onDutyNow);
            if (change != 0) {
                pe.add(servers, change);
                serversChanged = pe.now();
            }
            long time = Math.max(pe.now(), warmup);
            overtime += (double) Math.max(0, busyNow - onDutyNow) * (time - overtimeUntil);
            overtimeUntil = time;
        }
        busyNow = nowBusy;
        onDutyNow = nowOnDuty;
    }
}

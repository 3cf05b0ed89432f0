package dev.nudge.models.queueing.general;

import dev.nudge.models.queueing.spec.StationSpec;

/** Changes the number of a station's working servers, as shifts change and as breakdowns come and are repaired. */
final class Availability {
    private final StationSpec.Staffing staffing;
    private final Servers servers;
    private final Cluster cluster;
    private final StationMetrics metrics;
    private int onDuty;
    private int broken;

    Availability(StationSpec.Staffing staffing, Servers servers, Cluster cluster, StationMetrics metrics) {
        this.staffing = staffing;
        this.servers = servers;
        this.cluster = cluster;
        this.metrics = metrics;
    }

    void start() {
        beginShift();
        if (staffing.breakdown() != null) {
            work(staffing.breakdown());
        }
    }

    private void beginShift() {
        onDuty = (int) staffing.servers().valueAt(cluster.now(), cluster.tick());
        metrics.onDuty(cluster.context(), onDuty);
        update(staffing.interrupts());
        long end = staffing.servers().nextChange(cluster.now(), cluster.tick());
        if (end != Long.MAX_VALUE) {
            cluster.after(end - cluster.now(), this::beginShift);
        }
    }

    private void work(StationSpec.Breakdown breakdown) {
        broken = 0;
        update(false);
        cluster.after(cluster.draw(breakdown.after()), () -> fail(breakdown));
    }

    private void fail(StationSpec.Breakdown breakdown) {
        broken = breakdown.servers();
        update(true);
        cluster.after(cluster.draw(breakdown.repair()), () -> work(breakdown));
    }

    private void update(boolean interrupts) {
        servers.setAvailable(Math.max(0, onDuty - broken), interrupts);
    }
}

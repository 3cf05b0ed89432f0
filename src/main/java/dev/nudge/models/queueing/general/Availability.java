package dev.nudge.models.queueing.general;

import dev.nudge.models.queueing.spec.StationSpec;

/** Changes the number of a station's working servers, as shifts change and as breakdowns come and are repaired. */
final class Availability {
    private final Station station;
    private final StationSpec.Staffing staffing;
    private final Servers servers;
    private final Cluster cluster;
    private int onDuty;
    private int broken;

    Availability(Station station, Servers servers) {
        this.station = station;
        this.staffing = station.spec().staffing();
        this.servers = servers;
        this.cluster = station.cluster();
    }

    void start() {
        beginShift();
        if (staffing.breakdown() != null) {
            work(staffing.breakdown());
        }
    }

    private void beginShift() {
        onDuty = (int) staffing.servers().valueAt(cluster.now(), cluster.tick());
        station.metrics().onDuty(cluster.context(), onDuty);
        update(staffing.interrupts());
        long end = staffing.servers().nextChange(cluster.now(), cluster.tick());
        if (end != Long.MAX_VALUE) {
            cluster.routinelyAfter(end - cluster.now(), station, this::beginShift);
        }
    }

    private void work(StationSpec.Breakdown breakdown) {
        broken = 0;
        update(false);
        cluster.routinelyAfter(cluster.draw(breakdown.after()), station, () -> fail(breakdown));
    }

    private void fail(StationSpec.Breakdown breakdown) {
        broken = breakdown.servers();
        update(true);
        cluster.routinelyAfter(cluster.draw(breakdown.repair()), station, () -> work(breakdown));
    }

    private void update(boolean interrupts) {
        servers.setAvailable(Math.max(0, onDuty - broken), interrupts);
    }
}

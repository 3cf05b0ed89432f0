package dev.nudge.models.queueing.general;

import dev.nudge.models.queueing.time.Tick;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;

/**
 * Processor sharing: everyone present is served at once, at an equal share of the servers and at most a whole one.
 *
 * <p>All progress at the same speed, so one clock counts the service that each has had. A customer is done when that
 * clock has advanced by its demand, and an arrival or departure changes only the clock's speed.
 */
final class SharedServers implements Servers {
    private record Job(double doneAt, long number, Customer customer) {}

    private final Station station;
    private final Cluster cluster;
    private final StationMetrics metrics;
    private final Queue<Job> jobs =
            new PriorityQueue<>(Comparator.comparingDouble(Job::doneAt).thenComparingLong(Job::number));
    private long begun;
    private int available;

    /** The service clock in ticks, as it stood at the time {@link #updated}. */
    private double attained;

    private long updated;
    private long timer = Timers.NONE;

    SharedServers(Station station, Cluster cluster, StationMetrics metrics) {
        this.station = station;
        this.cluster = cluster;
        this.metrics = metrics;
    }

    @Override
    public void add(Customer customer) {
        advance();
        long demand = station.serviceOf(customer);
        jobs.add(new Job(attained + demand, begun++, customer));
        reschedule();
    }

    @Override
    public boolean favoursEarlyArrival(Customer customer) {
        return false;
    }

    @Override
    public void withdraw(Customer customer) {
        throw new IllegalStateException("nobody waits for a shared server");
    }

    @Override
    public void release(Customer customer) {
        // Its share went to the others when its service ended.
    }

    @Override
    public void setAvailable(int servers, boolean interrupts) {
        advance();
        available = servers;
        reschedule();
    }

    @Override
    public boolean isStalled() {
        return jobs.isEmpty();
    }

    @Override
    public boolean mayLoseACustomer() {
        return false;
    }

    private void finishFirst() {
        advance();
        // The timer was rounded to a tick, so the clock may be just short of the first job's end.
        double reached = Math.max(attained, jobs.element().doneAt());
        List<Customer> done = new ArrayList<>();
        while (!jobs.isEmpty() && jobs.element().doneAt() <= reached) {
            done.add(jobs.remove().customer());
        }
        reschedule();
        for (Customer customer : done) {
            customer.waited = 0;
            station.served(customer);
        }
    }

    /** The clock starts again whenever the station is empty, which keeps its rounding errors small. */
    private void advance() {
        attained = jobs.isEmpty() ? 0 : attained + (cluster.now() - updated) * speed();
        updated = cluster.now();
    }

    private void reschedule() {
        cluster.cancel(timer);
        if (!jobs.isEmpty() && available > 0) {
            double ticks = Math.max(0, jobs.element().doneAt() - attained) / speed();
            timer = station.departAfter(Math.min(Math.round(ticks), Tick.MOST_TICKS), 1, this::finishFirst);
        }
        metrics.busy(cluster.context(), Math.min(jobs.size(), available));
    }

    private double speed() {
        return Math.min(1, (double) available / jobs.size());
    }
}

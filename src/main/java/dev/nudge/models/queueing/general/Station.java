package dev.nudge.models.queueing.general;

import dev.nudge.Link;
import dev.nudge.Model;
import dev.nudge.models.queueing.spec.Chances;
import dev.nudge.models.queueing.spec.NetworkFile;
import dev.nudge.models.queueing.spec.StationSpec;
import dev.nudge.models.queueing.spec.Treatment;
import dev.nudge.models.queueing.time.Variate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A station: it admits customers, hands them to its {@link Servers}, and sends them on when they have been served. */
final class Station {
    private final int index;
    private final StationSpec spec;
    private final Cluster cluster;
    private final StationMetrics metrics;
    private final Servers servers;
    private final long delay;

    /** One for each class. Classes with the same routes share one, and so take turns together. */
    private final List<Router> routers = new ArrayList<>();

    /** To the stations of other clusters, whose state this one must not touch. */
    private final Map<Station, Link<Transfer>> links = new HashMap<>();

    private @Nullable Station join;
    private @Nullable Station onFailure;

    /** Null unless an arrival and a departure can tie here, and their order can matter. */
    private @Nullable Ties ties;

    /** The classes in which customers failed here and left the network, the warm-up included, and how many of each. */
    private final Map<Integer, Long> failures = new TreeMap<>();

    private int present;

    /** Customers on their way here: those for whom a place is kept, and those that a load balancer sent. */
    private int reserved;

    private int announced;

    /** Customers at other stations who wait for a place here, longest first. */
    private final Queue<Customer> blockedUpstream = new ArrayDeque<>();

    /** How many of the customers here wait for a place at each other station. */
    private final Map<Station, Integer> blockedBy = new LinkedHashMap<>();

    Station(int index, NetworkFile file, Cluster cluster, StationMetrics metrics) {
        this.index = index;
        this.spec = file.stations().get(index);
        this.cluster = cluster;
        this.metrics = metrics;
        this.delay = file.tick().ticks(spec.delay());
        this.servers = spec.discipline() == StationSpec.Discipline.SHARING
                ? new SharedServers(this, cluster, metrics)
                : new QueuedServers(this, spec, cluster, metrics, file.classes());
    }

    /** A link takes at least a tick, since one without latency would keep its two ends on one core. */
    void connect(Model model, List<Station> stations) {
        Map<List<Treatment.Route>, Router> shared = new HashMap<>();
        for (Treatment treatment : spec.treatments()) {
            routers.add(
                    shared.computeIfAbsent(treatment.routes(), _ -> new Router(spec.routing(), treatment, stations)));
        }
        IntStream.concat(spec.successors(), spec.onFailure().stream())
                .distinct()
                .mapToObj(stations::get)
                .filter(next -> next.cluster != cluster)
                .forEach(next -> links.put(next, model.link(cluster.pe(), next.cluster.pe(), Math.max(1, delay))));
        spec.join().forEach(at -> join = stations.get(at));
        spec.onFailure().ifPresent(at -> onFailure = stations.get(at));
    }

    /** Makes it keep the rule for {@link Ties}. */
    void orderTies(NetworkFile file) {
        ties = new Ties(this, file);
    }

    @Nullable
    Ties ties() {
        return ties;
    }

    void start() {
        new Availability(this, servers).start();
        for (int customerClass = 0; customerClass < spec.treatments().size(); customerClass++) {
            for (int i = 0; i < spec.treatments().get(customerClass).customers(); i++) {
                arrive(cluster.newCustomer(customerClass));
            }
        }
    }

    StationSpec spec() {
        return spec;
    }

    Cluster cluster() {
        return cluster;
    }

    StationMetrics metrics() {
        return metrics;
    }

    /** The customers here or known to be coming, as a load balancer counts them. */
    int load() {
        return present + reserved + announced + (ties == null ? 0 : ties.change());
    }

    boolean isEmpty() {
        return present == 0;
    }

    Map<Integer, Long> failures() {
        return failures;
    }

    /** Sets the timer at which some customers end their service, or their patience, and returns its handle. */
    long departAfter(long ticks, int customers, Runnable action) {
        long timer = cluster.after(ticks, action);
        if (ties != null) {
            ties.expect(timer, ticks, customers);
        }
        return timer;
    }

    /** The ticks that a customer's service takes here: those that it brings from a log, or else a new draw. */
    long serviceOf(Customer customer) {
        Treatment treatment = spec.treatments().get(customer.customerClass);
        return treatment.logged() ? customer.loggedService : cluster.draw(treatment.service());
    }

    /** Admits a customer for whom no place was kept, or turns it away. */
    void arrive(Customer customer) {
        if (ties != null && ties.holdsBack(!hasRoom() || servers.favoursEarlyArrival(customer))) {
            ties.postpone(() -> admitOrLose(customer));
        } else {
            admitOrLose(customer);
        }
    }

    /** A customer was turned away here, gave up, or made a call that failed. */
    void fail(Customer customer) {
        if (onFailure == null) {
            if (customer.attempt == null) {
                failures.merge(customer.customerClass, 1L, Long::sum);
            }
            cluster.fail(customer);
        } else {
            // Deferred, so that a chain of full stations stays off the stack.
            Station next = onFailure;
            cluster.defer(() -> send(customer, next));
        }
    }

    /** Takes a waiting customer out of the station, unserved. */
    void withdraw(Customer customer) {
        cluster.cancel(customer.patienceTimer);
        servers.withdraw(customer);
        metrics.withdrew(cluster.context(), customer);
        vacate();
    }

    /** Sends on a customer whose service has ended, or blocks it. */
    void served(Customer customer) {
        Router router = routers.get(customer.customerClass);
        if (customer.cancelled || router.leaves(cluster.random())) {
            depart(customer);
            cluster.complete(customer);
        } else if (spec.call() != null) {
            depart(customer);
            new Call(this, spec.call(), router, join, customer).start();
        } else {
            Station next = router.target(router.choose(cluster.random(), Router.NONE));
            if (!next.spec.blocks() || customer.repliesAt(next)) {
                depart(customer);
                send(customer, next);
            } else if (next == this || next.hasRoom()) {
                moveToKeptPlace(customer, next);
            } else {
                block(customer, next);
            }
        }
    }

    /** Sends a customer or a request to one of the next stations, where no place is kept for it. */
    void send(Customer customer, Station next) {
        if (next.cluster != cluster) {
            cluster.export(customer, Objects.requireNonNull(links.get(next)), next.index, delay == 0 ? 1 : 0);
        } else if (customer.repliesAt(next)) {
            travel(() -> cluster.complete(customer));
        } else {
            int announcing = spec.routing().looksAtQueues() ? 1 : 0;
            next.announced += announcing;
            travel(() -> {
                next.announced -= announcing;
                next.arrive(customer);
            });
        }
    }

    /** The stations that its blocked customers wait for. */
    Set<Station> blockedBy() {
        return blockedBy.keySet();
    }

    /** Whether it is full, and no service can free a place unless one of its blocked customers moves. */
    boolean isStuck() {
        return present >= spec.capacity() && !blockedBy.isEmpty() && servers.isStalled();
    }

    boolean mayLoseACustomer() {
        return servers.mayLoseACustomer();
    }

    private boolean hasRoom() {
        return present + reserved < spec.capacity() && blockedUpstream.isEmpty();
    }

    private void admitOrLose(Customer customer) {
        if (customer.cancelled) {
            return;
        }
        if (hasRoom()) {
            enter(customer);
        } else {
            metrics.lost(cluster.context(), customer);
            fail(customer);
        }
    }

    private void enter(Customer customer) {
        present++;
        customer.station = this;
        customer.arrived = cluster.now();
        customer.patienceTimer = Timers.NONE;
        metrics.entered(cluster.context(), customer);
        servers.add(customer);
        Variate patience = spec.treatments().get(customer.customerClass).patience();
        if (customer.waiting && patience != null) {
            customer.patienceTimer = departAfter(cluster.draw(patience), 1, () -> renege(customer));
        }
        if (!blockedUpstream.isEmpty()) {
            checkForDeadlock();
        }
    }

    private void renege(Customer customer) {
        metrics.reneged(cluster.context(), customer);
        withdraw(customer);
        fail(customer);
    }

    private void depart(Customer customer) {
        metrics.departed(cluster.context(), customer);
        servers.release(customer);
        vacate();
        Chances becomes = spec.treatments().get(customer.customerClass).becomes();
        cluster.changeClass(customer, becomes.draw(cluster.random(), customer.customerClass));
    }

    private void vacate() {
        present--;
        offerRoom();
    }

    private void travel(Runnable arrival) {
        if (delay == 0) {
            arrival.run();
        } else {
            cluster.after(delay, arrival);
        }
    }

    private void block(Customer customer, Station next) {
        next.blockedUpstream.add(customer);
        blockedBy.merge(next, 1, Integer::sum);
        metrics.blocked(cluster.context(), 1);
        next.checkForDeadlock();
    }

    private void offerRoom() {
        if (!blockedUpstream.isEmpty()) {
            cluster.defer(this::admitBlocked);
        }
    }

    private void admitBlocked() {
        while (!blockedUpstream.isEmpty() && present + reserved < spec.capacity()) {
            Customer customer = blockedUpstream.remove();
            Station upstream = Objects.requireNonNull(customer.station);
            upstream.blockedBy.computeIfPresent(this, (_, count) -> count == 1 ? null : count - 1);
            upstream.metrics.blocked(cluster.context(), -1);
            upstream.moveToKeptPlace(customer, this);
        }
    }

    private void moveToKeptPlace(Customer customer, Station next) {
        next.reserved++;
        depart(customer);
        travel(() -> next.arriveAtKeptPlace(customer));
    }

    private void arriveAtKeptPlace(Customer customer) {
        if (ties != null && ties.holdsBack(servers.favoursEarlyArrival(customer))) {
            ties.postpone(() -> takeKeptPlace(customer));
        } else {
            takeKeptPlace(customer);
        }
    }

    private void takeKeptPlace(Customer customer) {
        reserved--;
        if (customer.cancelled) {
            offerRoom();
        } else {
            enter(customer);
        }
    }

    /** Deferred, because the rest of a batch may be about to leave. */
    private void checkForDeadlock() {
        cluster.defer(() -> BlockingCycle.from(this).ifPresent(cluster::halt));
    }
}

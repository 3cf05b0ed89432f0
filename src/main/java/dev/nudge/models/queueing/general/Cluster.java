package dev.nudge.models.queueing.general;

import dev.nudge.Context;
import dev.nudge.Handler;
import dev.nudge.Link;
import dev.nudge.Message;
import dev.nudge.Pe;
import dev.nudge.RandomStream;
import dev.nudge.models.queueing.measure.NetworkMetrics;
import dev.nudge.models.queueing.time.Tick;
import dev.nudge.models.queueing.time.Variate;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One PE, which runs the stations that must see each other's state. It gives them its clock, timers and random numbers. */
final class Cluster implements Handler<Transfer> {
    /** Stations that block each other for ever, and when they began to. */
    record Deadlock(long time, List<String> cycle) {}

    /** The action of a timer that runs whether or not anyone is at its station, as a change of shift does. */
    private record Routine(Station station, Runnable action) implements Runnable {
        @Override
        public void run() {
            action.run();
        }
    }

    private final Pe pe;
    private final Tick tick;
    private final NetworkMetrics.Recorder metrics;
    private final Map<Integer, Station> stations = new LinkedHashMap<>();
    private final Timers timers = new Timers();
    private final Queue<Runnable> deferred = new ArrayDeque<>();

    /** Of the stations at which arrivals wait for departures that tie with them. */
    private final Set<Ties> postponing = new LinkedHashSet<>();

    private @Nullable Context context;
    private @Nullable Deadlock deadlock;

    /** The last time at which anything happened to a customer or a request. */
    private long lastWork;

    /** The customers that it has sent to other clusters, less those that it has had from them. */
    private long exported;

    Cluster(Pe pe, Tick tick, NetworkMetrics.Recorder metrics) {
        this.pe = pe;
        this.tick = tick;
        this.metrics = metrics;
        pe.handler(this::start, this);
    }

    void add(int index, Station station) {
        stations.put(index, station);
    }

    @Override
    public void handle(Context current, Message<Transfer> message) {
        if (deadlock != null) {
            return;
        }
        context = current;
        if (message.isTimer()) {
            Runnable action = timers.take(message.longValue());
            if (action != null) {
                lastWork = isWork(action) ? now() : lastWork;
                action.run();
            }
        } else {
            lastWork = now();
            receive(message.payload());
        }
        runDeferred();
        while (!postponing.isEmpty() && admitPostponed()) {
            runDeferred();
        }
    }

    Pe pe() {
        return pe;
    }

    Tick tick() {
        return tick;
    }

    Context context() {
        return Objects.requireNonNull(context);
    }

    long now() {
        return context().now();
    }

    RandomStream random() {
        return context().random();
    }

    /** A draw in ticks. */
    long draw(Variate times) {
        return times.draw(random(), tick);
    }

    /** Sets a timer, and returns its handle. */
    long after(long delay, Runnable action) {
        return timers.set(context(), delay, action);
    }

    /** Sets a timer that is no work, and so prolongs no average, unless it finds someone at a station. */
    void routinelyAfter(long delay, Station station, Runnable action) {
        after(delay, new Routine(station, action));
    }

    boolean isPending(long timer) {
        return timers.isPending(timer);
    }

    /** Has a station's postponed arrivals looked at after each event, until there are none. */
    void watch(Ties ties) {
        postponing.add(ties);
    }

    /** Does nothing to a timer that has run, or to {@link Timers#NONE}. */
    void cancel(long timer) {
        timers.take(timer);
    }

    /** Runs an action at this same time, once the change under way is complete. It keeps chains of effects off the stack. */
    void defer(Runnable action) {
        deferred.add(action);
    }

    /** A customer who is in the network from the start. */
    Customer newCustomer(int customerClass) {
        metrics.admit(customerClass, now(), 1);
        return new Customer(customerClass, now(), Customer.NOT_LOGGED, null);
    }

    void changeClass(Customer customer, int changed) {
        if (changed != customer.customerClass && customer.attempt == null) {
            metrics.retract(customer.customerClass, customer.entered);
            metrics.admit(changed, customer.entered, 1);
        }
        customer.customerClass = changed;
    }

    /** Sends a customer to a station of another cluster. The ticks that the link adds are no part of its time in the network. */
    void export(Customer customer, Link<Transfer> link, int station, long addedTicks) {
        metrics.retract(customer.customerClass, customer.entered);
        metrics.admit(customer.customerClass, customer.entered + addedTicks, 1);
        exported++;
        context().send(link, Transfer.of(customer, station, customer.entered + addedTicks));
    }

    /** A customer has nowhere further to go: it leaves the network or, if it is a request, replies. */
    void complete(Customer customer) {
        if (customer.attempt == null) {
            metrics.completed(context(), customer.customerClass, customer.entered);
        } else {
            defer(customer.attempt::reply);
        }
    }

    /** A customer was turned away, gave up, or made a call that failed. */
    void fail(Customer customer) {
        if (customer.attempt == null) {
            metrics.failed(context(), customer.customerClass, customer.entered);
        } else {
            defer(customer.attempt::fail);
        }
    }

    /** Stops these stations. The run fails when it ends, so that it names the same deadlock on any number of workers. */
    void halt(List<String> cycle) {
        deadlock = deadlock == null ? new Deadlock(now(), cycle) : deadlock;
    }

    Optional<Deadlock> deadlock() {
        return Optional.ofNullable(deadlock);
    }

    long lastWork() {
        return lastWork;
    }

    /** Whether anything is yet to happen to one of its customers or requests. */
    boolean hasWork() {
        return timers.pending().anyMatch(Cluster::isWork);
    }

    /** Over all clusters, it adds up to the customers who are on their way between two. */
    long exported() {
        return exported;
    }

    private static boolean isWork(Runnable action) {
        return !(action instanceof Routine routine) || !routine.station.isEmpty();
    }

    /** Admits one arrival that need wait no longer, and returns whether there was one. */
    private boolean admitPostponed() {
        postponing.removeIf(Ties::isIdle);
        for (Ties ties : postponing) {
            if (ties.isReady()) {
                ties.admitFirst();
                return true;
            }
        }
        return false;
    }

    private void start(Context current) {
        context = current;
        stations.values().forEach(Station::start);
        runDeferred();
    }

    private void receive(Transfer transfer) {
        if (transfer.fromOutside()) {
            metrics.entered(context(), transfer.count());
        } else {
            exported--;
        }
        Station station = Objects.requireNonNull(stations.get(transfer.station()));
        for (Transfer.Group group : transfer.groups()) {
            if (transfer.fromOutside()) {
                metrics.admit(group.customerClass(), transfer.entered(), group.count());
            }
            for (long i = 0; i < group.count(); i++) {
                station.arrive(new Customer(group.customerClass(), transfer.entered(), group.loggedService(), null));
            }
        }
    }

    private void runDeferred() {
        for (Runnable action = deferred.poll(); action != null; action = deferred.poll()) {
            action.run();
        }
    }
}

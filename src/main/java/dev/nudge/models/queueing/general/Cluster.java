package dev.nudge.models.queueing.general;

import dev.nudge.Context;
import dev.nudge.Handler;
import dev.nudge.Message;
import dev.nudge.Pe;
import dev.nudge.RandomStream;
import dev.nudge.models.queueing.time.Tick;
import dev.nudge.models.queueing.time.Variate;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** One PE, which runs the stations that must see each other's state. It gives them its clock, timers and random numbers. */
final class Cluster implements Handler<Transfer> {
    /** Stations that block each other for ever, and when they began to. */
    record Deadlock(long time, List<String> cycle) {}

    private final Pe pe;
    private final Tick tick;
    private final NetworkMetrics metrics;
    private final Map<Integer, Station> stations = new LinkedHashMap<>();
    private final Timers timers = new Timers();
    private final Queue<Runnable> deferred = new ArrayDeque<>();
    private @Nullable Context context;
    private @Nullable Deadlock deadlock;

    Cluster(Pe pe, Tick tick, NetworkMetrics metrics) {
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
                action.run();
            }
        } else {
            receive(message.payload());
        }
        runDeferred();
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

    /** Does nothing to a timer that has run, or to {@link Timers#NONE}. */
    void cancel(long timer) {
        timers.take(timer);
    }

    /** Runs an action at this same time, once the change under way is complete. It keeps chains of effects off the stack. */
    void defer(Runnable action) {
        deferred.add(action);
    }

    /** A customer has nowhere further to go: it leaves the network or, if it is a request, replies. */
    void complete(Customer customer) {
        if (customer.attempt == null) {
            metrics.completed(context(), customer);
        } else {
            defer(customer.attempt::reply);
        }
    }

    /** A customer was turned away, gave up, or made a call that failed. */
    void fail(Customer customer) {
        if (customer.attempt == null) {
            metrics.failed(context(), customer);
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

    private void start(Context current) {
        context = current;
        stations.values().forEach(Station::start);
        runDeferred();
    }

    private void receive(Transfer transfer) {
        if (transfer.fromOutside()) {
            metrics.entered(context(), transfer.count());
        }
        Station station = Objects.requireNonNull(stations.get(transfer.station()));
        for (Transfer.Group group : transfer.groups()) {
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

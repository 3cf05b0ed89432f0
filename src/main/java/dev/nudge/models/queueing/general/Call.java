package dev.nudge.models.queueing.general;

import dev.nudge.models.queueing.spec.CallSpec;
import dev.nudge.models.queueing.spec.StationSpec;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One customer's wait for the stations after a caller. A fork has a branch for each of those stations, and any other call
 * has one branch. A branch sends requests, hedges and retries until one replies or it gives up.
 */
final class Call {
    private final Station caller;
    private final Cluster cluster;
    private final CallSpec spec;
    private final Router router;
    private final @Nullable Station join;
    private final Customer customer;
    private final long began;
    private final boolean forks;
    private final List<Branch> branches = new ArrayList<>();
    private int repliesNeeded;
    private int failuresAllowed;

    Call(Station caller, CallSpec spec, Router router, @Nullable Station join, Customer customer) {
        this.caller = caller;
        this.cluster = caller.cluster();
        this.spec = spec;
        this.router = router;
        this.join = join;
        this.customer = customer;
        this.began = cluster.now();
        this.forks = caller.spec().routing() == StationSpec.Routing.FORK;
    }

    /** Replies and failures are {@linkplain Cluster#defer deferred}, so none comes before every branch has started. */
    void start() {
        int count = forks ? router.size() : 1;
        repliesNeeded = Math.min(spec.replies(), count);
        failuresAllowed = count - repliesNeeded;
        customer.call = this;
        metrics().began(cluster.context());
        for (int route = 0; route < count; route++) {
            branches.add(new Branch(route));
            branches.getLast().begin();
        }
    }

    /** Ends the call because its customer, itself a request, was cancelled. */
    void abandon() {
        end(true);
    }

    private void end(boolean cancels) {
        customer.call = null;
        branches.forEach(branch -> branch.stop(cancels));
    }

    private void branchReplied() {
        if (--repliesNeeded == 0) {
            end(spec.cancels());
            metrics().succeeded(cluster.context(), cluster.now() - began);
            if (join == null || customer.repliesAt(join)) {
                cluster.complete(customer);
            } else {
                join.arrive(customer);
            }
        }
    }

    private void branchFailed() {
        if (failuresAllowed-- == 0) {
            end(spec.cancels());
            metrics().failed(cluster.context());
            caller.fail(customer);
        }
    }

    private CallMetrics metrics() {
        return caller.metrics().calls();
    }

    /** The requests that stand for one reply. */
    private final class Branch {
        /** The requests whose replies would still count. */
        private final List<Attempt> open = new ArrayList<>(2);

        private int route;
        private int retries;
        private int hedges;

        /** For the next hedge or retry; a branch never waits for both. */
        private long timer = Timers.NONE;

        Branch(int route) {
            this.route = route;
        }

        void begin() {
            hedges = 0;
            send(Router.NONE);
        }

        void stop(boolean cancels) {
            cluster.cancel(timer);
            while (!open.isEmpty()) {
                open.removeLast().close(cancels);
            }
        }

        void replied(Attempt attempt) {
            if (open.remove(attempt)) {
                attempt.close(false);
                stop(spec.cancels());
                branchReplied();
            }
        }

        void failed(Attempt attempt) {
            if (!open.remove(attempt)) {
                return;
            }
            attempt.close(spec.cancels());
            if (!open.isEmpty()) {
                return;
            }
            cluster.cancel(timer);
            if (retries < spec.retry().times()) {
                double pause = spec.retry().pause(cluster.random(), retries++);
                timer = cluster.after(cluster.tick().positiveTicks(pause), this::begin);
            } else {
                branchFailed();
            }
        }

        private void send(int avoided) {
            route = forks ? route : router.choose(cluster.random(), avoided);
            Attempt attempt = new Attempt(this);
            open.add(attempt);
            metrics().sent(cluster.context());
            caller.send(attempt.request, router.target(route));
            if (spec.timeout() != null) {
                attempt.timeout = cluster.after(cluster.draw(spec.timeout()), attempt::timeOut);
            }
            if (hedges++ < spec.hedge().times()) {
                timer = cluster.after(cluster.draw(spec.hedge().after()), () -> send(route));
            }
        }
    }

    /** One request, as its call sees it. Once it is closed, nothing that the request does has any effect on the call. */
    final class Attempt {
        private final Branch branch;
        private final Customer request;
        private long timeout = Timers.NONE;

        private Attempt(Branch branch) {
            this.branch = branch;
            this.request = new Customer(customer.customerClass, customer.entered, customer.loggedService, this);
        }

        void reply() {
            branch.replied(this);
        }

        void fail() {
            branch.failed(this);
        }

        boolean joinsAt(Station station) {
            return station == join;
        }

        boolean mayBeCancelled() {
            return branch.open.contains(this)
                    && (spec.cancels() || (customer.attempt != null && customer.attempt.mayBeCancelled()));
        }

        private void timeOut() {
            metrics().timedOut(cluster.context());
            fail();
        }

        private void close(boolean cancels) {
            cluster.cancel(timeout);
            metrics().closed(cluster.context());
            if (cancels) {
                request.cancel();
            }
        }
    }
}

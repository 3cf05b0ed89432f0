package dev.nudge.models.queueing.general;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A customer, or a request sent on its behalf. It stays within one {@link Cluster}, and is a {@link Transfer} between two. */
final class Customer {
    /** The {@link #loggedService} of a customer who brings none. */
    static final long NOT_LOGGED = -1;

    /** When it came into the network. */
    final long entered;

    /** The ticks of service that its row of a log gave it. A request has its customer's. */
    final long loggedService;

    /** The call that waits for it, if it is a request. */
    final Call.@Nullable Attempt attempt;

    int customerClass;

    /** Whether it is a request that was cancelled. It goes no further than the service that it is in. */
    boolean cancelled;

    /** The call that it waits for itself. */
    @Nullable
    Call call;

    /** Where it is, when it came there, and how long it waited. */
    @Nullable
    Station station;

    long arrived;
    long waited;

    /** The service that it shares with the rest of its batch, until it leaves the server. */
    QueuedServers.@Nullable Service service;

    long patienceTimer = Timers.NONE;

    /** Whether it is in a {@link WaitingLine}, and its neighbours there. */
    boolean waiting;

    @Nullable
    Customer earlier;

    @Nullable
    Customer later;

    Customer(int customerClass, long entered, long loggedService, Call.@Nullable Attempt attempt) {
        this.customerClass = customerClass;
        this.entered = entered;
        this.loggedService = loggedService;
        this.attempt = attempt;
    }

    /** Whether it is a request that replies on reaching a station, and does not enter it. */
    boolean repliesAt(Station target) {
        return attempt != null && attempt.joinsAt(target);
    }

    /** Whether something other than service may yet take it out of a queue. */
    boolean mayAbandon() {
        return patienceTimer != Timers.NONE || (attempt != null && attempt.mayBeCancelled());
    }

    void cancel() {
        cancelled = true;
        if (call != null) {
            call.abandon();
        } else if (waiting) {
            Objects.requireNonNull(station).withdraw(this);
        }
    }
}

package dev.nudge.models.queueing.general;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Waiting customers in lists by rank, each in the order of arrival. Any of them can leave in constant time. */
final class WaitingLine {
    private final int[] rankOfClass;
    private final boolean lastComeFirst;
    private final @Nullable Customer[] oldest;
    private final @Nullable Customer[] newest;
    private int size;

    /** Rank 0 is served first. */
    WaitingLine(int[] rankOfClass, boolean lastComeFirst) {
        this.rankOfClass = rankOfClass;
        this.lastComeFirst = lastComeFirst;
        this.oldest = new Customer[Arrays.stream(rankOfClass).max().orElseThrow() + 1];
        this.newest = new Customer[oldest.length];
    }

    int size() {
        return size;
    }

    int rankOf(Customer customer) {
        return rankOfClass[customer.customerClass];
    }

    void add(Customer customer) {
        int rank = rankOf(customer);
        Customer last = newest[rank];
        customer.earlier = last;
        if (last == null) {
            oldest[rank] = customer;
        } else {
            last.later = customer;
        }
        newest[rank] = customer;
        customer.waiting = true;
        size++;
    }

    void remove(Customer customer) {
        int rank = rankOf(customer);
        if (customer.earlier == null) {
            oldest[rank] = customer.later;
        } else {
            customer.earlier.later = customer.later;
        }
        if (customer.later == null) {
            newest[rank] = customer.earlier;
        } else {
            customer.later.earlier = customer.earlier;
        }
        customer.earlier = null;
        customer.later = null;
        customer.waiting = false;
        size--;
    }

    /** The customer to serve next. The line must not be empty. */
    Customer next() {
        for (Customer customer : lastComeFirst ? newest : oldest) {
            if (customer != null) {
                return customer;
            }
        }
        throw new IllegalStateException("nobody is waiting");
    }

    /** Whether a customer who joined now would be served before someone who is waiting. */
    boolean wouldOvertake(Customer customer) {
        for (int rank = rankOf(customer) + (lastComeFirst ? 0 : 1); rank < oldest.length; rank++) {
            if (oldest[rank] != null) {
                return true;
            }
        }
        return false;
    }

    boolean anyArrivedBy(long time) {
        return Arrays.stream(oldest).anyMatch(customer -> customer != null && customer.arrived <= time);
    }

    boolean anyMayAbandon() {
        for (Customer first : oldest) {
            for (Customer customer = first; customer != null; customer = customer.later) {
                if (customer.mayAbandon()) {
                    return true;
                }
            }
        }
        return false;
    }
}

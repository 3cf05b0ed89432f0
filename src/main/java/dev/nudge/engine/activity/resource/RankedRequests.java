package dev.nudge.engine.activity.resource;

import java.util.Comparator;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Requests by rank. One that ranks last when it is made, as all do without priorities, joins a linked list at a constant
 * cost. Any other goes into a tree.
 */
final class RankedRequests<R extends QueuedRequest<?>> {
    private final Comparator<R> order;
    private final TreeSet<R> tree;
    private @Nullable QueuedRequest<?> head;
    private @Nullable QueuedRequest<?> tail;
    private int size;

    RankedRequests(Comparator<R> order) {
        this.order = order;
        this.tree = new TreeSet<>(order);
    }

    boolean isEmpty() {
        return size == 0;
    }

    int size() {
        return size;
    }

    R first() {
        if (head == null) {
            return tree.first();
        }
        return tree.isEmpty() || order.compare(cast(head), tree.first()) < 0 ? cast(head) : tree.first();
    }

    void add(R request) {
        size++;
        if (tail == null) {
            head = request;
        } else if (order.compare(cast(tail), request) < 0) {
            tail.behind = request;
            request.ahead = tail;
        } else {
            tree.add(request);
            return;
        }
        tail = request;
    }

    /** Removes a request that is here. */
    void remove(R request) {
        size--;
        QueuedRequest<?> ahead = request.ahead;
        QueuedRequest<?> behind = request.behind;
        if (ahead != null) {
            ahead.behind = behind;
        } else if (head == request) {
            head = behind;
        } else {
            tree.remove(request);
            return;
        }
        if (behind != null) {
            behind.ahead = ahead;
        } else {
            tail = ahead;
        }
        request.ahead = null;
        request.behind = null;
    }

    @SuppressWarnings("unchecked") // Only add links requests, and it takes an R.
    private R cast(QueuedRequest<?> request) {
        return (R) request;
    }
}

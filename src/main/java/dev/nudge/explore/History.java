package dev.nudge.explore;

/**
 * The operations that clients called, and what they returned. See {@link Cluster#linearizable}.
 *
 * <pre>{@code
 * History<Integer, Integer> counter = cluster.linearizable(
 *         "counter", 0, (total, amount) -> new History.Step<>(total + amount, total));
 * // In a client:
 * History.Call<Integer> call = counter.call(node, 5);
 * node.send(server, 5);
 * node.receive(timeout).ifPresent(reply -> call.returned((Integer) reply.message()));
 * }</pre>
 *
 * @param <O> an operation
 * @param <R> a result
 */
public interface History<O, R> {
    /** What the object does when operations come one at a time. States, operations and results are compared by {@code equals}. */
    @FunctionalInterface
    interface Specification<S, O, R> {
        /** Gives the next state and the result. It must not change the state that it is given. */
        Step<S, R> apply(S state, O operation);
    }

    /** The state after an operation, and its result. */
    record Step<S, R>(S state, R result) {}

    /** An operation under way. If it never ends, its outcome is unknown: it may take effect at any later time, or never. */
    interface Call<R> {
        /** Ends it with a result. */
        void returned(R result);

        /** Ends it as one that certainly had no effect. A timeout is no such certainty. */
        void failed();
    }

    /** Records that a node starts an operation now. */
    Call<R> call(Node node, O operation);

    /**
     * Sets how often the checker may apply the specification to one run's history; the default is a million. A history that
     * needs more is undecided, which makes the search inconclusive. Returns this history.
     */
    History<O, R> budget(long steps);
}

package dev.nudge.explore;

import java.time.Duration;
import java.util.function.BooleanSupplier;

/**
 * The system under construction. A run has two periods: faults happen in the first, and all have healed by the second.
 * One node runs at a time, so a check may read the variables of all of them. A check must change nothing that they read.
 */
public interface Cluster {
    /** Declares nodes that run the same program. The name is a letter, then letters, digits, {@code -} and {@code _}. */
    Role role(String name, int size);

    /** Adds to the faults that the system claims to survive. No others happen. */
    void survives(Fault... faults);

    /** Sets the range of a message's travel time when no fault affects it. The default is 1 to 5 ms. */
    void latency(Duration least, Duration most);

    /** Sets the lengths of the two periods. The default is 2 seconds each. */
    void periods(Duration faulty, Duration healed);

    /** Sets how much faster or slower {@link Fault#CLOCK_DRIFT} may make a clock. The default is 0.05, or 5%. */
    void maxDrift(double fraction);

    /** Declares a condition that must hold whenever a node has finished handling a message or a timer. */
    void invariant(String name, BooleanSupplier condition);

    /** Declares a condition that must hold at some moment of the healed period, in every run. */
    void eventually(String name, BooleanSupplier condition);

    /** Declares a condition that must hold at some moment of some run. A search in which it never does is inconclusive. */
    void sometimes(String name, BooleanSupplier condition);

    /**
     * Declares a history of operations, which must be linearizable: each must seem to take effect at one instant between
     * its call and its return, as the specification says.
     *
     * @param initial the specification's first state
     */
    <S, O, R> History<O, R> linearizable(String name, S initial, History.Specification<S, O, R> specification);

    /** Whether the run has reached its healed period. This is for checks: real nodes could not know it. */
    boolean isHealed();
}

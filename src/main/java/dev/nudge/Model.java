package dev.nudge;

import java.time.Duration;
import java.util.function.Function;

/**
 * The model under construction. PEs and metrics last for the whole run and are declared in {@link Scenario#build}.
 * Links, networks, facilities and bodies belong to one phase.
 *
 * <p>Time is a count of ticks. PEs share no mutable state: they affect each other through messages alone.
 */
public interface Model {
    /** Declares one PE. Its name is unique, and with the seed it determines the PE's random numbers. */
    Pe pe(String name);

    /** Declares PEs indexed from 0. A group that has one handler costs no object per PE. */
    Group group(String name, int size);

    /** Declares a directed FIFO link. The latency may be zero, which keeps both ends on one core. */
    <T> Link<T> link(Pe from, Pe to, long latency);

    /** As {@link #link(Pe, Pe, long)}, in a model that has named its {@link #tick}. */
    default <T> Link<T> link(Pe from, Pe to, Duration latency) {
        return link(from, to, ticks(latency));
    }

    /** Joins a group any-to-any, with one least latency and no state per pair. Messages may overtake. */
    <T> Network<T> network(Group members, long latency);

    /** Declares a shared facility: what any writer writes reaches every reader after the latency. */
    <T> Facility<T> facility(String name, long latency);

    /** Declares a total, fed by {@link Context#add}. */
    Metric counter(String name);

    /** Declares a level that starts at zero, changes by {@link Context#add} and is averaged over time. */
    Metric level(String name);

    /** Declares a distribution with three significant digits, fed by {@link Context#record}. */
    default Metric histogram(String name) {
        return histogram(name, 3);
    }

    /** Declares a distribution with one to five significant digits. Each digit takes about ten times the memory. */
    Metric histogram(String name, int significantDigits);

    /**
     * Declares an output, computed once after the run from the metrics or from the model's own state.
     *
     * @param value gives a number, a string, a boolean, an array of {@code int}, {@code long} or {@code double}, or a
     *     list or string-keyed map of these. The result that it is given holds the outputs declared earlier.
     */
    void output(String name, Function<Result, ?> value);

    /** Adds a warning to the result. Call it while building, between phases or from an output. */
    void warn(String message);

    /** Sets the end time, in ticks, of runs that do not choose their own. */
    void until(long time);

    /** Names the length of a tick, after which the model can use {@link Duration}s. */
    void tick(Duration length);

    /** Converts a duration to ticks. It is an error if that is no whole number. */
    long ticks(Duration duration);

    /** Names the unit in which people give and read this model's times. Without one, the unit is the tick. */
    void unit(String name, long ticksPerUnit);

    /** Names the phase being described. The default is {@code main}. */
    void phase(String name);

    /**
     * Sets what follows the phase being described. When that phase has nothing left to do, {@code next} runs while
     * every PE is at rest. It may read the model's state, and describes the next phase through this model; if it gives
     * no PE a body, the run ends. The new phase starts at the latest time that any PE has reached. Unread messages are
     * dropped. A phase cut short by the end time is the last.
     */
    void then(Runnable next);
}

package dev.nudge;

import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;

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

    /**
     * As {@link #network(Group, long)}, across several groups or single PEs. Addresses run through them in the order given:
     * see {@link Network#address}.
     */
    default <T> Network<T> network(List<? extends Group> members, long latency) {
        throw notNudges();
    }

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

    /**
     * Says that the model does one job, or that its load changes on purpose. Its time series are then not checked for a
     * steady state when the run is cut short.
     */
    default void expectNoSteadyState() {
        throw notNudges();
    }

    /**
     * Ends the run once a condition holds. It is checked at each multiple of {@code period} ticks, when all that comes
     * before that time has happened and every PE is at rest, so it may read the model's state. The result is that of
     * a run with that end time, on any number of workers, and so is the digest unless handlers have activities. It is not checked at a time by which the run has ended
     * by itself.
     *
     * <pre>{@code
     * model.stopWhen(100, () -> model.total(served) >= 1000);
     * }</pre>
     *
     * @param condition changes nothing that the PEs use. It may remember what it saw, but after 100 periods in which
     *     nothing happened it is not asked again until something does
     */
    default void stopWhen(long period, BooleanSupplier condition) {
        throw notNudges();
    }

    /**
     * Says when the work was over, for a model whose timers can outlast it, as shifts go on after the last customer has
     * left. That becomes the {@linkplain Result#endTime end time}, so the idle time after it dilutes no average. A level
     * that still changed later has no mean, unless it is a resource's capacity.
     *
     * @param time is asked once, after the run and before the outputs. It gives nothing if work was left
     */
    default void workEndsAt(Supplier<OptionalLong> time) {
        throw notNudges();
    }

    /** A metric's {@link Measurement#total} so far, for a stop condition or between phases. */
    default long total(Metric metric) {
        throw notNudges();
    }

    /** A metric's {@link Measurement#count} so far, for a stop condition or between phases. */
    default long count(Metric metric) {
        throw notNudges();
    }

    /**
     * Leaves the time before this out of the statistics: those of resources, stores, containers and signals, and of every
     * metric that has no {@linkplain Metric#startingAt later start than 0} of its own.
     */
    default void warmUp(long time) {
        throw notNudges();
    }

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

    private static UnsupportedOperationException notNudges() {
        return new UnsupportedOperationException("only a model that Nudge made can do this");
    }
}

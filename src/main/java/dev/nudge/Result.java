package dev.nudge;

import java.util.List;
import java.util.Map;

/**
 * What a run came to. The events, end time, digest, outputs and metrics depend on the model and the seed alone. The
 * rest describes this particular run. Maps keep the order of declaration.
 */
public interface Result {
    /** The messages and timers delivered. A message reaches a process when it is read; a timeout counts as a timer. */
    long events();

    /**
     * The latest time, in ticks, at which anything happened. A timeout that nobody waits for does not count, nor does what
     * follows the {@linkplain Model#workEndsAt end of the model's work}.
     */
    long endTime();

    /** Where levels stop being averaged: the time at which the run was {@linkplain #cutShort cut short}, otherwise {@link #endTime}. */
    long measuredUntil();

    /** Whether the run's end time, or its {@linkplain Model#stopWhen stop condition}, cut it short. */
    boolean cutShort();

    /** A hash of every delivery and every recorded value. */
    long digest();

    /** The outputs: {@code Long}, {@code Double}, {@code String}, {@code Boolean}, and lists and maps of these. */
    Map<String, Object> outputs();

    /** The metrics by name. */
    Map<String, Measurement> metrics();

    /** The metric of a name. It is an error if there is none. */
    Measurement metric(String name);

    /** The value of every parameter that the scenario read, defaults included. */
    Map<String, Object> parameters();

    /** The seed. */
    long seed();

    /** The name of the model's unit of time. */
    String unit();

    /** The ticks in one {@link #unit}. */
    long ticksPerUnit();

    /** What the model, or the engine, warned of: mostly reasons not to trust some figure. */
    List<String> warnings();

    /** The number of workers that did most of the run. */
    int workers();

    /** The number of partitions during most of the run. */
    int partitions();

    /** The protocol that ran; never {@link Protocol#AUTO}. */
    Protocol protocol();

    /** What the engine chose by itself and why, a sentence each. */
    List<String> choices();

    /** The time from the start of the workers to their end. */
    double wallSeconds();

    /** The synchronisation counters, summed over the phases. */
    Map<String, Long> counters();

    /** The phases in the order that they ran. */
    List<Phase> phases();

    /** One phase of a run. */
    interface Phase {
        /** The name that the model gave it. */
        String name();

        /** The time that it took. */
        double wallSeconds();

        /** Its synchronisation counters. */
        Map<String, Long> counters();

        /** One PE's share of its counters, by the PE's name: {@code clerk} or {@code rank[3]}. */
        Map<String, Long> counters(String pe);
    }
}

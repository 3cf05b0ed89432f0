package dev.nudge.engine.run.result;

import java.util.List;

/** What the engine counts about its own synchronisation. The per-PE ones are those of Bailey and Pagels. */
public enum Counter {
    /** Messages, timers and timeouts that the PE took. */
    READS("reads"),
    /** Times that a named read found its link empty. */
    NULL_READS("nullReads"),
    /** Reads that had to put messages in order: of several links, of a network, or with a timeout. */
    MULTI_READS("multiReads"),
    /** Times that a multi-read slept. */
    MULTI_READ_SWITCHES("multiReadSwitches"),
    /** Times that a multi-read slept although it already held the message that it went on to take. */
    WAITED_ON_WRONG("waitedOnWrong"),
    /** Bounds computed for a poke or a null message. */
    POKES_CONSIDERED("pokesConsidered"),
    /** Pokes that raised their slot. */
    POKES_SENT("pokesSent"),
    /** Pokes of this PE's that reached a reader who was waiting for one. */
    WAKE_UPS_SENT("wakeUpsSent"),
    /** Times that the PE slept until a bound rose, and was not woken by a message. */
    SLEEPER_WAKE_UPS("sleeperWakeUps"),
    /** Times that the process gave up its worker. */
    CONTEXT_SWITCHES("contextSwitches"),
    /** Times that a poke reached the sleeping PE and still left it unable to go on. */
    EXTRANEOUS_SWITCHES("extraneousSwitches"),

    /** Null messages that reached their reader. */
    NULL_MESSAGES("nullMessages"),
    /** Null messages that were cancelled on the way. */
    NULLS_CANCELLED("nullsCancelled"),
    /** Requests for an appointment, or for the clock of a sampled link's writer. */
    APPOINTMENT_REQUESTS("appointmentRequests"),
    /** Steps taken by a protocol that moves in steps. */
    WINDOWS("windows"),
    /** Times that a butterfly barrier started over. */
    BARRIER_RETRIES("barrierRetries"),
    /** Messages that reached a worker after it had arrived at a barrier. */
    TRANSIENT_MESSAGES("transientMessages"),
    /** Flush barriers passed. */
    FLUSHES("flushes"),
    /** Slots written and markers sent by flush barriers. */
    BARRIER_MESSAGES("barrierMessages"),
    /** Bounds that writers computed, for pokes, null messages and appointments. */
    BOUNDS_COMPUTED("boundsComputed"),
    /** Times that a partition had an event to deliver and waited for a bound. */
    BOUND_WAITS("boundWaits"),
    /** Times that a PE or a partition far ahead of the rest waited for them, to bound the memory. */
    PACING_WAITS("pacingWaits");

    public static final List<Counter> ALL = List.of(values());
    public static final List<Counter> PER_PE = ALL.subList(0, ALL.indexOf(NULL_MESSAGES));
    public static final List<Counter> RUN_WIDE = ALL.subList(PER_PE.size(), ALL.size());

    private final String key;

    Counter(String key) {
        this.key = key;
    }

    /** The name in results. */
    public String key() {
        return key;
    }
}

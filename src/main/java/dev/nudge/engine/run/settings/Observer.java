package dev.nudge.engine.run.settings;

import dev.nudge.engine.spec.Wiring;
import org.jspecify.annotations.Nullable;

/**
 * Watches what PEs do, for tracing, profiling and verifying. PEs are given by id. Calls about one PE come in that PE's
 * own order, each happening before the next; calls about different PEs may be concurrent. Under the reference executor
 * there is one call at a time. A message is identified by its sender and that sender's send count.
 */
public interface Observer {
    /** A phase is about to start at a time. No PE is running. */
    default void phaseStarted(Wiring wiring, long time) {}

    /** A PE's code starts to run in this phase. */
    default void started(int pe, long now) {}

    /** A PE sent a message or set a timer. One that would arrive at or after the end time is never delivered. */
    default void sent(int pe, long now, long sendCount, int receiver, long arrival, Object payload) {}

    /** A PE was given a message or timer, and its clock now reads {@code now}. */
    default void delivered(int pe, long now, Delivery delivery) {}

    /** A process's timeout ran out, or a delay of one of a PE's activities or scheduled actions. */
    default void timedOut(int pe, long now) {}

    /** A process held from one time to another. */
    default void held(int pe, long from, long to) {}

    /** An activity has waited for something from one time to a later one, which is now. */
    default void waited(int pe, String activity, String awaited, long from, long to) {}

    /** A PE fed a metric. */
    default void recorded(int pe, long now, String metric, long value) {}

    /** A PE's code stopped running for now: its handler returned, or its process called a read or ended. */
    default void yielded(int pe, long now) {}

    /**
     * A message as it was delivered.
     *
     * @param time its arrival time
     * @param via the name of the link or network that brought it, or null for a timer
     * @param payload boxed, if it is a primitive
     */
    record Delivery(
            long time,
            int step,
            int sender,
            long sendCount,
            @Nullable String via,
            Object payload) {}
}

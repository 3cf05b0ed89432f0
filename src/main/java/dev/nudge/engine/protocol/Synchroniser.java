package dev.nudge.engine.protocol;

import dev.nudge.engine.exchange.Tally;

/** One worker's side of a protocol. Each round the worker reads bounds, collects messages, runs PEs and publishes bounds. */
public interface Synchroniser {
    /** Takes in the bounds that others have published, and returns whether any rose. */
    default boolean readBounds() {
        return false;
    }

    /** Publishes the bounds and requests that follow from what the PEs have just done. */
    default void publishBounds() {}

    /** Whether the worker goes to a flush as soon as it runs out of work, without being called. */
    default boolean movesInSteps() {
        return false;
    }

    /** Whether it can get across an idle gap by itself, however slowly, when the flush is not allowed to jump. */
    default boolean creeps() {
        return true;
    }

    /** Posts what others will need in {@link #flushed}. It is called again whenever a late message comes. */
    default void report(long flush) {}

    /** Takes the outcome of a flush. */
    default void flushed(long flush, Tally total) {}
}

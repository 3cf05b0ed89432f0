package dev.nudge.tools.explore.history;

import org.jspecify.annotations.Nullable;

/**
 * One operation of a history. Calls and returns are numbered together, in the order in which they happened.
 *
 * @param result null if the outcome is unknown, and {@code returned} then means nothing
 */
public record Invocation<O, R>(
        O operation, long called, long returned, @Nullable R result) {}

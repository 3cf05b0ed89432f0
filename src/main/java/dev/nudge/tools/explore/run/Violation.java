package dev.nudge.tools.explore.run;

import org.jspecify.annotations.Nullable;

/**
 * What a run did wrong.
 *
 * @param name the check's name, or the class of what was thrown
 * @param node where it showed, or -1 for the cluster as a whole
 * @param detail more about it, or nothing
 */
public record Violation(
        Kind kind,
        String name,
        long time,
        int node,
        String detail,
        @Nullable Throwable cause) {
    /** The kind of check. */
    public enum Kind {
        ALWAYS,
        INVARIANT,
        EVENTUALLY,
        LINEARIZABLE,
        EXCEPTION,
        /** Events went on and on while simulated time hardly moved. */
        LIVELOCK,
        /** Model code did not return. */
        HANG
    }

    /** Whether both are failures of one check. */
    public boolean isLike(@Nullable Violation other) {
        return other != null && kind == other.kind && name.equals(other.name);
    }

    public String headline() {
        return switch (kind) {
            case ALWAYS, INVARIANT -> "\"" + name + "\" does not hold";
            case EVENTUALLY -> "\"" + name + "\" never holds after the faults heal";
            case LINEARIZABLE -> "\"" + name + "\" is not linearizable";
            case EXCEPTION -> "the model throws " + name;
            case LIVELOCK -> "the run does not end";
            case HANG -> "the model's code does not return";
        };
    }
}

package dev.nudge.engine.run.failure;

/** Model code blocked where its thread cannot be suspended. */
public final class PinnedException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    public PinnedException() {
        super("it blocked inside a class initialiser or under a native frame, where a virtual"
                + " thread cannot let go of its carrier; move the call out of there");
    }
}

package dev.nudge;

/**
 * Nothing more can happen, and a process or an activity still waits. A model made of handlers may throw it from an output when it
 * finds work left undone.
 */
public final class DeadlockException extends SimulationException {
    private static final long serialVersionUID = 1;

    /** The message names who waits for whom. */
    public DeadlockException(String message) {
        super(message, null);
    }
}

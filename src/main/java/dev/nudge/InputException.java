package dev.nudge;

/** A setting, a parameter, an input file or the wiring of the model is wrong. A scenario may throw it too. */
public final class InputException extends SimulationException {
    private static final long serialVersionUID = 1;

    /** The message names the place and the cause. */
    public InputException(String message) {
        super(message, null);
    }

    /** The message names the place and the cause. */
    public InputException(String message, Throwable cause) {
        super(message, cause);
    }
}

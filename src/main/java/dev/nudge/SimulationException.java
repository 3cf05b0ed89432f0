package dev.nudge;

import org.jspecify.annotations.Nullable;

/** A run did not give a result. The message says what happened and where. */
public abstract sealed class SimulationException extends RuntimeException
        permits InputException, ModelException, DeadlockException {
    private static final long serialVersionUID = 1;

    SimulationException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}

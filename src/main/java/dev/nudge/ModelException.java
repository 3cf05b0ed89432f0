package dev.nudge;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Model code threw, broke a rule of the simulation, or ran out of memory. */
public final class ModelException extends SimulationException {
    private static final long serialVersionUID = 1;

    private final @Nullable String pe;
    private final long time;

    /** A failure of the named PE, or of the model as a whole if there is none. */
    public ModelException(String message, @Nullable String pe, long time, @Nullable Throwable cause) {
        super(message, cause);
        this.pe = pe;
        this.time = time;
    }

    /** The PE that failed, unless the failure was outside any PE. */
    public Optional<String> pe() {
        return Optional.ofNullable(pe);
    }

    /** The simulated time of the failure, in ticks. */
    public long time() {
        return time;
    }
}

package dev.nudge.engine.spec;

import java.math.BigDecimal;
import java.time.Duration;

/** An end time as the user gave it. It becomes ticks once the model has named its tick and its unit. */
public sealed interface EndTime {
    /** A count of ticks. */
    record Ticks(long ticks) implements EndTime {}

    /** An amount of the model's unit. */
    record Units(BigDecimal amount) implements EndTime {}

    /** A duration. */
    record Elapsed(Duration duration) implements EndTime {}
}

package dev.nudge.tools.explore.fault;

import org.jspecify.annotations.Nullable;

/** Chooses the faults of one run. */
public interface FaultSource {
    /** The fault to happen at a point, if any. */
    @Nullable
    Injection at(FaultPoint point);
}

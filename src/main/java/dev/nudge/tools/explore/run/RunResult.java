package dev.nudge.tools.explore.run;

import dev.nudge.tools.explore.fault.Script;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a run came to.
 *
 * @param script repeats it
 * @param reached whether each {@code sometimes} condition held
 * @param undecided the histories that the checker's budget was too small for
 * @param fingerprint a hash of the time and the node of every event
 * @param log empty unless it was asked for
 */
public record RunResult(
        @Nullable Violation violation,
        Script script,
        List<String> nodes,
        long messages,
        Map<String, Boolean> reached,
        List<String> undecided,
        long fingerprint,
        List<LogEntry> log) {}

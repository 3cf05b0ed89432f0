package dev.nudge.sweep;

import dev.nudge.sweep.outcome.Outcome;
import java.util.List;

/**
 * Names a run by what it is and not by its place in a grid, so that it keeps its name when the grid grows.
 *
 * @param values one for each axis
 * @param replication counted from 1
 */
public record RunKey(List<String> values, int replication) {
    static RunKey of(Outcome outcome) {
        return new RunKey(outcome.point(), outcome.replication());
    }
}
